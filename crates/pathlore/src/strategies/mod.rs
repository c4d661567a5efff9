//! The built-in strategies, as typed values for [`Options`](crate::Options).
//!
//! They enter [`Registry::default`] by the same calls that yours do. Where a lower crate has the
//! settings already, that type is the strategy, and is repeated here.
//!
//! ```
//! use pathlore::Options;
//! use pathlore::strategies::{LocalRand, PrmSettings};
//!
//! let options = Options::default().with_planner(PrmSettings::default()).with_policy(LocalRand::new(8, 24));
//! assert!(pathlore::plan(&pathlore::scenes::build("localrand/cluttered-easy")?, &options)?.certified);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anc;
mod auto;
mod connect;
mod filter;
mod guided;
mod motion;
mod nearby;
mod pbh;
mod planners;
mod samplers;
mod staged;

pub use pathlore_cspace::{Halton, Uniform};
pub use pathlore_learn_ibl::IblSettings;
pub use pathlore_planners::{BurrowSettings, KpieceSettings, RrtConnectSettings, RrtSettings};

pub use self::anc::Anc;
pub use self::connect::{
    AllPairs, DetourKind, KClosest, KOthers, KRandom, KSwept, LocalRand, RadiusRand,
};
pub use self::guided::{Ahs, Wco, Wis};
pub use self::motion::{RotateAtS, ScaledEuclidean, Swept};
pub use self::nearby::KNearby;
pub use self::pbh::Pbh;
pub(crate) use self::pbh::{model_joints, read_rule};
pub use self::samplers::{Bridge, Gaussian, NearObstacles};
use crate::registry::Registry;
pub use crate::registry::{PrmSettings, Team};

impl Default for Registry {
    /// The built-in strategies.
    fn default() -> Self {
        let mut registry = Self::empty();
        auto::register(&mut registry);
        planners::register(&mut registry);
        samplers::register(&mut registry);
        guided::register(&mut registry);
        connect::register(&mut registry);
        nearby::register(&mut registry);
        anc::register(&mut registry);
        motion::register(&mut registry);
        filter::register(&mut registry);
        pbh::register(&mut registry);
        registry
    }
}
