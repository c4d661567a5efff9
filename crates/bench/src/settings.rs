use std::collections::BTreeMap;

/// A planner's settings from the suite, as text, as they would stand on a command line.
pub type Settings = BTreeMap<String, String>;
