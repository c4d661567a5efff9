use std::fmt;

/// What an [`Ibl`](crate::Ibl) has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IblTally {
    /// Estimates that it made.
    pub forecasts: u64,
    /// Estimates that it declined, because they had not paid.
    pub declined: u64,
    /// Samples and motions refused without a check, as likely to fail.
    pub culled: u64,
    /// Those that it would have culled, but had checked.
    pub audited: u64,
    /// The audited ones that were free. Their share is the rate of false culls.
    pub false_culls: u64,
    /// Samples in the open that it passed over.
    pub thinned: u64,
    /// The checks that were spent on samples and motions that failed: all that culling could save.
    pub failed_checks: u64,
    /// Its own work, in distances measured or their like.
    pub work: u64,
    /// The times that it presumed a verdict, so that a check could be put off or left out.
    pub presumed: u64,
    /// Why it took no part in most of the checks, if it didn't.
    pub stood_aside: Option<StoodAside>,
}

/// Why an [`Ibl`](crate::Ibl) let checks run as if there were no filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoodAside {
    /// A check is quicker than remembering it.
    CheapChecks,
    /// Its store is of another space than the context's.
    ForeignStore,
    /// Its own work cost more than it saved.
    NoGain,
}

impl fmt::Display for StoodAside {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::CheapChecks => "these checks are too cheap to be worth remembering",
            Self::ForeignStore => "its store holds checks of another space",
            Self::NoGain => "its own work cost more than it saved",
        })
    }
}
