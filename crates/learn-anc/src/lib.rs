//! Adaptive neighbour connection: a [`Policy`](pathlore_roadmap::Policy) that learns which of
//! several others to use, everywhere at once (ANC) or place by place (ANC-Spatial).
//!
//! From Ekenna, Uwacu, Thomas and Amato, "Improved Roadmap Connection via Local Learning for
//! Sampling Based Planners". Any policy can be one of the methods, your own included.
//!
//! ```
//! use pathlore_cspace::{Context, Random, Space};
//! use pathlore_learn_anc::{Anc, Method, Settings};
//! use pathlore_localplan::MotionCheck;
//! use pathlore_roadmap::{Builder, KClosest, KRandom, Roadmap};
//!
//! let space = Space::from_limits([(0.0, 10.0), (0.0, 10.0)])?;
//! let mut between_posts = |q: &[f64]| q[0].fract() > 0.4 || q[1].fract() > 0.4;
//! let mut random = Random::from_seed(1);
//! let mut context = Context::new(&space, &mut between_posts, &mut random);
//!
//! let methods = vec![
//!     Method::new("near", Box::new(KClosest::new(5))),
//!     Method::new("any", Box::new(KRandom::new(5))),
//! ];
//! let anc = Anc::spatial(methods, &Settings::default())?;
//! let mut builder = Builder::new(Roadmap::new(&space)).with_policy(Box::new(anc));
//! for _ in 0..1000 {
//!     builder.grow(&mut context, &mut MotionCheck::new(0.05));
//! }
//! let methods = &builder.usage().unwrap().methods;
//! assert!(methods[0].chosen > methods[1].chosen);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anc;
mod history;
mod settings;

pub use anc::{Anc, Method};
pub use settings::{AncError, Settings};
