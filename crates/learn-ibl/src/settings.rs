/// How [`Ibl`](crate::Ibl) predicts, and what for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct IblSettings {
    /// The greatest risk at which a step goes unchecked until a path needs it. From 0, as in the
    /// paper, to 0.5; default 0.01.
    pub credit: f64,
    /// Whether samples and motions that are likely to fail are refused without a check. Those in
    /// narrow passages look alike, so the default is false. A `threshold` implies it.
    pub cull: bool,
    /// Whether a lazy roadmap's routes are chosen and checked by their risk. Default false.
    pub routes: bool,
    /// Whether trees choose their nodes and shorten their steps by risk. Default false.
    pub steer: bool,
    /// The number of neighbours behind the paper's estimates, from 1 to 100. Default 5.
    pub k: usize,
    /// λ: how fast an instance's weight falls, per unit of the context's gauge. By default the
    /// weight is a half at twice the usual distance of the k-th neighbour.
    pub lambda: Option<f64>,
    /// κ: the price of a change of label along a motion. Default 0.1.
    pub kappa: f64,
    /// t: the estimate from which a check is culled. By default it is the least at which 19 in
    /// 20 recent checks did fail, and nothing is culled until there is one.
    pub threshold: Option<f64>,
    /// The share of culls that are checked anyway. Above 0 and at most 1; default 0.05.
    pub audit: f64,
    /// The most instances to keep, from 100 to 16 million. Default a million.
    pub capacity: usize,
    /// Whether a motion's check begins at its likeliest contact. Default false.
    pub suspect_first: bool,
    /// The share of samples in well-known open space to pass over, once a roadmap has 100
    /// nodes. From 0, the default, to below 1.
    pub thin: f64,
    /// Whether it steps aside while it costs more than it saves. Default true.
    pub adaptive: bool,
    /// About how many microseconds one check takes, for `adaptive`. It never reads a clock. The
    /// default is 0.2 for a validity that checks in batches, and 100 for any other.
    pub check_micros: Option<f64>,
}

impl Default for IblSettings {
    fn default() -> Self {
        Self {
            credit: 0.01,
            cull: false,
            routes: false,
            steer: false,
            k: 5,
            lambda: None,
            kappa: 0.1,
            threshold: None,
            audit: 0.05,
            capacity: 1_000_000,
            suspect_first: false,
            thin: 0.0,
            adaptive: true,
            check_micros: None,
        }
    }
}

/// Why an [`Ibl`](crate::Ibl) can't be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum IblError {
    /// A setting is out of range.
    #[error("`{name}` must be {expected}, not {found}")]
    #[non_exhaustive]
    BadSetting {
        /// The setting.
        name: &'static str,
        /// Its range, in words.
        expected: &'static str,
        /// Its value.
        found: f64,
    },
}

impl IblSettings {
    /// The published rules: it culls, routes and steers, takes nothing on credit, and never steps aside.
    #[must_use]
    pub fn paper() -> Self {
        Self {
            credit: 0.0,
            cull: true,
            routes: true,
            steer: true,
            adaptive: false,
            ..Self::default()
        }
    }

    /// Checks that each setting is in its range.
    pub fn validate(&self) -> Result<(), IblError> {
        const TINY: f64 = f64::MIN_POSITIVE;
        let (k, capacity) = (self.k as f64, self.capacity as f64);
        let ranges = [
            ("credit", Some(self.credit), 0.0..=0.5, "from 0 to 0.5"),
            ("k", Some(k), 1.0..=100.0, "from 1 to 100"),
            ("lambda", self.lambda, TINY..=f64::MAX, "above 0"),
            ("kappa", Some(self.kappa), 0.0..=f64::MAX, "0 or more"),
            ("threshold", self.threshold, TINY..=1.0, "above 0 and at most 1"),
            ("audit", Some(self.audit), TINY..=1.0, "above 0 and at most 1"),
            ("capacity", Some(capacity), 100.0..=16e6, "from 100 to 16 million"),
            ("thin", Some(self.thin), 0.0..=1.0_f64.next_down(), "from 0 to below 1"),
            ("check-micros", self.check_micros, TINY..=1e12, "above 0 and at most 10¹²"),
        ];
        for (name, value, range, expected) in ranges {
            if let Some(found) = value.filter(|value| !range.contains(value)) {
                return Err(IblError::BadSetting { name, expected, found });
            }
        }
        Ok(())
    }
}
