//! Estimates, the store and its file.

use pathlore_cspace::{Checked, Component, Context, Filter, Probe, Random, Space};
use pathlore_learn_ibl::{Ibl, IblSettings, StoodAside, Store};
use pathlore_saved::Header;

fn cube() -> Space {
    Space::from_limits([(-1.0, 1.0); 3]).unwrap()
}

fn outside_the_ball(q: &[f64]) -> bool {
    q.iter().map(|x| x * x).sum::<f64>() > 0.64
}

fn sample(random: &mut Random) -> [f64; 3] {
    [0; 3].map(|_| random.between(-1.0, 1.0))
}

fn eager(change: impl FnOnce(&mut IblSettings)) -> Ibl {
    let mut settings = IblSettings::paper();
    change(&mut settings);
    Ibl::new(settings).unwrap()
}

fn taught(count: usize) -> Ibl {
    eager(|_| ()).with_store(lessons(count))
}

fn lessons(count: usize) -> Store {
    let (mut store, mut random) = (Store::new(&cube()), Random::from_seed(1));
    for q in (0..count).map(|_| sample(&mut random)) {
        store.insert(&q, outside_the_ball(&q));
    }
    store
}

fn in_the_cube<T>(filter: &mut dyn Filter, work: impl FnOnce(&mut Context<'_>) -> T) -> T {
    let (space, mut validity, mut random) = (cube(), outside_the_ball, Random::from_seed(2));
    work(&mut Context::new(&space, &mut validity, &mut random).with_filter(filter))
}

#[test]
fn errors_fall_as_the_store_grows() {
    let errors = [30, 1000, 30_000].map(|count| {
        in_the_cube(&mut taught(count), |context| {
            let mut wrong = [0, 0];
            for _ in 0..1500 {
                let (a, aim) = (sample(context.random), sample(context.random));
                let at = |share: f64| [0, 1, 2].map(|i| a[i] + share * (aim[i] - a[i]));
                let mut warns =
                    |probe: Probe<'_>| context.forecast(probe).is_some_and(|it| it.risk > 0.5);
                wrong[0] += u32::from(warns(Probe::Sample(&a)) == outside_the_ball(&a));
                if outside_the_ball(&a) {
                    let free = (0..=100).all(|step| outside_the_ball(&at(f64::from(step) / 200.0)));
                    wrong[1] += u32::from(warns(Probe::Motion(&a, &at(0.5))) == free);
                }
            }
            wrong
        })
    });
    for kind in 0..2 {
        let [few, more, many] = errors.map(|wrong| wrong[kind]);
        assert!(few > more && more > many && 4 * many < few, "{errors:?}");
    }
}

#[test]
fn a_point_estimate_is_the_weighted_share_of_collisions() {
    let mut store = Store::new(&cube());
    store.insert(&[0.1, 0.0, 0.0], false);
    store.insert(&[0.0, 0.3, 0.0], true);
    store.insert(&[0.0, 0.0, 0.9], false);
    let mut filter = eager(|it| (it.k, it.lambda) = (2, Some(2.0))).with_store(store);
    in_the_cube(&mut filter, |context| {
        let (colliding, free) = ((-0.2_f64).exp(), (-0.6_f64).exp());
        let risk = context.forecast(Probe::Sample(&[0.0; 3])).unwrap().risk;
        assert!((risk - colliding / (colliding + free)).abs() < 1e-6);
        assert_eq!(context.forecast(Probe::Sample(&[-1.0; 3])), None, "no evidence is near");
    });
}

#[test]
fn the_first_contact_is_where_the_motion_meets_the_ball() {
    in_the_cube(&mut taught(20_000), |context| {
        // It enters the ball at x = -0.4, which is 0.3 of the way.
        let forecast = context.forecast(Probe::Motion(&[-1.0, 0.49, 0.49], &[1.0, 0.49, 0.49]));
        let forecast = forecast.unwrap();
        let contact = forecast.first_contact.unwrap();
        assert!(forecast.risk > 0.9 && (0.2..0.5).contains(&contact), "{forecast:?}");
    });
}

#[test]
fn the_store_keeps_to_its_capacity_and_keeps_the_rarer_verdict() {
    let mut filter = eager(|it| (it.capacity, it.threshold, it.audit) = (400, Some(1.0), 1.0));
    in_the_cube(&mut filter, |context| {
        for _ in 0..3000 {
            let q = sample(context.random);
            context.accepts(&q);
        }
    });
    let store = filter.store().unwrap();
    assert!((200..=400).contains(&store.len()) && store.instances(false).len() >= 100);
    assert!(
        [false, true]
            .iter()
            .all(|&free| store.instances(free).all(|q| outside_the_ball(q) == free))
    );
}

#[test]
fn it_steps_aside_where_nothing_is_to_be_saved_and_says_so() {
    let mut settings = IblSettings::default();
    settings.check_micros = Some(10.0);
    let mut filter = Ibl::new(settings).unwrap();
    // Verdicts that are as good as random.
    let (space, mut noise) = (cube(), |q: &[f64]| (1e6 * q[0]).sin() > 0.0);
    let mut random = Random::from_seed(2);
    let mut context = Context::new(&space, &mut noise, &mut random).with_filter(&mut filter);
    context.begin_search();
    for _ in 0..20_000 {
        let q = sample(context.random);
        context.seems_valid(&q);
    }
    let tally = filter.take_tally();
    // A unit of work is about 0.02 µs.
    let share = tally.work as f64 * 0.02 / (20_000.0 * 10.0);
    assert!(tally.stood_aside == Some(StoodAside::NoGain) && share < 0.05, "{share} {tally:?}");
}

#[test]
fn a_store_of_another_space_is_left_alone() {
    let square = Space::from_limits([(-1.0, 1.0); 2]).unwrap();
    let mut filter = eager(|_| ()).with_store(Store::new(&square));
    assert!(in_the_cube(&mut filter, |context| context.accepts(&[0.9; 3])));
    assert_eq!(filter.take_tally().stood_aside, Some(StoodAside::ForeignStore));
    assert!(filter.store().unwrap().is_empty());
}

#[test]
fn presumptions_are_many_and_wrong_no_more_often_than_the_bound() {
    for credit in [0.02, 0.1] {
        let mut filter = eager(|it| it.credit = credit);
        let (mut presumed, mut wrong) = (0.0, 0.0);
        in_the_cube(&mut filter, |context| {
            for _ in 0..5000 {
                let (q, checks) = (sample(context.random), context.work.checks);
                wrong += f64::from(context.seems_valid(&q) != outside_the_ball(&q));
                presumed += f64::from(context.work.checks == checks);
            }
        });
        assert!(presumed > 2000.0 && wrong < credit * presumed, "{wrong} of {presumed}");
    }
}

#[test]
fn the_first_nodes_of_each_search_are_not_thinned() {
    let mut filter = eager(|it| it.thin = 0.95).with_store(lessons(3000));
    let mut thinned = |samples| {
        in_the_cube(&mut filter, |context| {
            context.begin_search();
            for _ in 0..samples {
                let q = sample(context.random);
                // Three more checks make a node dear.
                let dear = Checked::new(Probe::Motion(&q, &q), None, true, 3);
                if context.accepts(&q) {
                    context.consult(|filter, _| filter.review(&dear));
                }
            }
        });
        filter.take_tally().thinned
    };
    assert!(thinned(1000) > 100);
    assert_eq!(thinned(100), 0);
}

fn small_store() -> (Store, Header) {
    let side = Component::Interval { lower: 0.0, upper: 2.0 };
    let mut store =
        Store::new(&Space::new([side, Component::Circle, Component::Rotation]).unwrap());
    assert!(store.insert(&[0.5, 7.0, 0.0, 0.6, 0.0, 0.8], true));
    assert!(store.insert(&[1.5, -1.0, 0.0, 0.0, 0.0, 1.0], false));
    assert!(!store.insert(&[1.5, -1.0, 0.0, 0.0, 0.0, 1.0], false));
    assert!(!store.insert(&[f64::NAN, 0.0, 0.0, 0.0, 0.0, 1.0], false));
    let mut header = Header::default();
    header.fingerprints.insert("scene".into(), 42);
    (store, header)
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/store-v1.checks");

#[test]
fn the_sample_file_opens_and_is_what_a_save_writes() {
    let ((store, header), folder) = (small_store(), tempfile::tempdir().unwrap());
    let (loaded, loaded_header) = Store::load(SAMPLE).unwrap();
    assert_eq!((loaded.space(), &loaded_header), (store.space(), &header));
    assert!([false, true].iter().all(|&free| loaded.instances(free).eq(store.instances(free))));
    store.save(folder.path().join("a"), &header).unwrap();
    assert_eq!(std::fs::read(folder.path().join("a")).unwrap(), std::fs::read(SAMPLE).unwrap());
}

#[test]
fn any_changed_or_missing_byte_is_noticed() {
    let (bytes, folder) = (std::fs::read(SAMPLE).unwrap(), tempfile::tempdir().unwrap());
    let file = folder.path().join("broken");
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        for broken in [&changed[..], &bytes[..at]] {
            std::fs::write(&file, broken).unwrap();
            assert!(Store::load(&file).unwrap_err().to_string().contains("broken: it "));
        }
    }
}
