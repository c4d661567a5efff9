// A peer: OMPL's RRT-Connect with FCL, set as MoveIt sets it. See docs/benchmarking.md.
// usage: ompl_arm URDF SRDF PROBLEMS SECONDS SEED < problem names
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <iostream>
#include <nlohmann/json.hpp>
#include <random>

#include "model.hh"
namespace ob = ompl::base;
namespace og = ompl::geometric;
using State = ob::RealVectorStateSpace::StateType;
using Json = nlohmann::ordered_json;

// Real requests overshoot their joint limits by rounding.
constexpr double LIMIT_TOLERANCE = 1e-4;
// MoveIt's longest_valid_segment_fraction.
constexpr double RESOLUTION = 0.005;

// Why a path cannot start or end at `q`, or "".
static std::string fault(Model &model, const Config &q) {
    for (size_t i = 0; i < q.size(); i++) {
        auto [low, high] = model.limits(i);
        if (q[i] < low - LIMIT_TOLERANCE || q[i] > high + LIMIT_TOLERANCE) return model.names[i] + " is past its limit";
    }
    return model.contact(q.data());
}

static Json solve(Model &model, double seconds) {
    if (auto why = fault(model, model.start); !why.empty()) return {{"status", "invalid_start"}, {"reason", why}};
    if (auto why = fault(model, model.goal); !why.empty()) return {{"status", "invalid_goal"}, {"reason", why}};

    auto space = std::make_shared<ob::RealVectorStateSpace>();
    for (size_t i = 0; i < model.names.size(); i++)
        space->addDimension(model.limits(i).first - LIMIT_TOLERANCE, model.limits(i).second + LIMIT_TOLERANCE);
    og::SimpleSetup setup(space);
    size_t checks = 0;
    setup.setStateValidityChecker([&](const ob::State *s) {
        checks++;
        return model.contact(s->as<State>()->values).empty();
    });
    setup.getSpaceInformation()->setStateValidityCheckingResolution(RESOLUTION);
    ob::ScopedState<> start(space), goal(space);
    start = model.start, goal = model.goal;
    setup.setStartAndGoalStates(start, goal);
    setup.setPlanner(std::make_shared<og::RRTConnect>(setup.getSpaceInformation()));

    bool solved = setup.solve(seconds) == ob::PlannerStatus::EXACT_SOLUTION;
    size_t planning_checks = checks;
    Json micros = {{"plan", setup.getLastPlanComputationTime() * 1e6}};
    Json result = {{"status", solved ? "solved" : "timeout"}};
    if (solved) {
        setup.simplifySolution();
        micros["simplify"] = setup.getLastSimplificationTime() * 1e6;
        result["joint_names"] = model.names;
        for (auto *s : setup.getSolutionPath().getStates())
            result["path"].push_back(Config(s->as<State>()->values, s->as<State>()->values + model.names.size()));
        result["length"] = setup.getSolutionPath().length();
    } else {
        result["reason"] = "no path within the time limit";
    }
    ob::PlannerData trees(setup.getSpaceInformation());
    setup.getPlannerData(trees);
    result["nodes"] = trees.numVertices();
    result["checks"] = planning_checks;
    result["micros"] = micros;
    return result;
}

int main(int argc, char **argv) try {
    if (argc != 6) throw std::runtime_error("usage: ompl_arm URDF SRDF PROBLEMS SECONDS SEED < problem names");
    double seconds = std::stod(argv[4]);
    std::string seed = argv[5];
    ompl::msg::noOutputHandler();
    Model model(argv[1], argv[2]);
    for (std::string problem; std::getline(std::cin, problem);) {
        // Seeded per problem, so that a run does not depend on those before it. OMPL refuses 0.
        std::string key = seed + " " + problem;
        std::uint32_t mixed;
        std::seed_seq(key.begin(), key.end()).generate(&mixed, &mixed + 1);
        ompl::RNG::setSeed(std::max(mixed, 1u));

        Json result = {{"problem", problem}};
        try {
            model.load(argv[3], problem);
            result.update(solve(model, seconds));
        } catch (const std::exception &error) {
            result.update({{"status", "error"}, {"reason", error.what()}});
        }
        std::cout << result << std::endl;
    }
} catch (const std::exception &error) {
    std::cerr << "ompl_arm: " << error.what() << "\n";
    return 2;
}
