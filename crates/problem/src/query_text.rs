//! Starts and goals as people type them.

use crate::named_state::{self, normalize_rotations};
use crate::{Error, Problem, words};

impl Problem {
    /// The state of the whole tree that `text` gives, which must set every planned joint.
    ///
    /// `text` is the name of one of [`states`](Self::states), the planned joints' values between
    /// commas or spaces, or pairs such as `elbow=0.5,base/x=1`. Joints that it leaves out keep
    /// their values in [`state`](Self::state).
    pub fn parse_start(&self, text: &str) -> Result<Vec<f64>, Error> {
        let mut state = self.state.clone();
        self.variables().for_each(|(_, variable)| state[variable] = f64::NAN);
        self.fill(text, &mut state).map_err(Error::edit)?;
        let missing: Vec<String> =
            self.variables().filter(|&(_, v)| state[v].is_nan()).map(|(name, _)| name).collect();
        if missing.is_empty() {
            return Ok(state);
        }
        let names = words::list(missing.iter().map(String::as_str));
        Err(Error::edit(format!("there is no value for the planned {names}")))
    }

    /// The goal that `text` gives, in any form that [`parse_start`](Self::parse_start) takes.
    ///
    /// A planned joint that it leaves out ends where it starts.
    pub fn parse_goal(&self, text: &str) -> Result<Vec<f64>, Error> {
        let mut state = self.state.clone();
        self.fill(text, &mut state).map_err(Error::edit)?;
        let tree = self.robot.tree();
        let moves = |&j: &usize| state[tree.variables(j)] != self.state[tree.variables(j)];
        let stray = tree.free_joints().into_iter().filter(moves).find(|j| !self.joints.contains(j));
        if let Some(joint) = stray.filter(|_| text.contains('=')) {
            let name = &tree.joints()[joint].name;
            return Err(Error::edit(format!("it moves joint `{name}`, which is not planned")));
        }
        Ok(self.variables().map(|(_, variable)| state[variable]).collect())
    }

    /// The name of each planned variable, and its place in a state.
    fn variables(&self) -> impl Iterator<Item = (String, usize)> {
        let tree = self.robot.tree();
        self.joints.iter().flat_map(|&j| tree.joints()[j].variable_names().zip(tree.variables(j)))
    }

    fn fill(&self, text: &str, state: &mut [f64]) -> Result<(), String> {
        let (tree, text) = (self.robot.tree(), text.trim());
        let row = text.trim_matches(['[', ']']).split([',', ' ']).filter(|word| !word.is_empty());
        let is_row = text.starts_with(|c: char| c.is_ascii_digit() || "[+-.".contains(c));
        if text.contains('=') {
            let free = tree.free_joints().into_iter();
            let (names, variables): (Vec<String>, Vec<usize>) =
                free.flat_map(|j| tree.joints()[j].variable_names().zip(tree.variables(j))).unzip();
            let (names, mut given) = (Vec::from_iter(names.iter().map(String::as_str)), Vec::new());
            for pair in text.split(',') {
                let (name, value) =
                    pair.split_once('=').ok_or_else(|| format!("`{pair}` is not JOINT=VALUE"))?;
                let at = names.iter().position(|&known| known == name.trim());
                let at = at.ok_or_else(|| words::unknown("free joint", name.trim(), &names))?;
                if given.contains(&at) {
                    return Err(format!("joint `{}` is given twice", names[at]));
                }
                given.push(at);
                state[variables[at]] = words::number(value.trim())?;
            }
        } else if is_row && self.states.iter().all(|named| named.name != text) {
            let values: Vec<f64> = row.map(words::number).collect::<Result<_, _>>()?;
            let (names, variables): (Vec<String>, Vec<usize>) = self.variables().unzip();
            if values.len() != names.len() {
                let (found, needed, names) = (values.len(), names.len(), names.join(", "));
                return Err(format!("there are {found} numbers, not {needed}: {names}"));
            }
            variables.into_iter().zip(values).for_each(|(variable, value)| state[variable] = value);
        } else {
            return named_state::apply(&self.states, text, tree, &self.joints, state);
        }
        normalize_rotations(tree, state)
    }
}
