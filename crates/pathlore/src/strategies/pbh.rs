//! The options `pbh` and `pbh-rule`.

use std::sync::Arc;

use pathlore_cspace::Expansion;
use pathlore_formats::Problem;
use pathlore_learn_pbh::{Guide, GuideSettings, Model};

use crate::Error;
use crate::choice::{Choice, flag, share, unknown};
use crate::pbh::{distance_for, load_pbh};
use crate::prepared::Prepared;

#[derive(Clone, Debug, Default)]
pub(crate) struct Guidance {
    /// The model, and what to call it in an error.
    pub(crate) model: Option<(Arc<Model>, String)>,
    pub(super) rule: Option<GuideSettings>,
}

impl Guidance {
    pub(super) fn set_file(&mut self, file: &str) -> Result<(), String> {
        let model = load_pbh(file).map_err(|error| error.to_string())?;
        self.model = Some((Arc::new(model), file.to_owned()));
        Ok(())
    }

    pub(super) fn set_rule(&mut self, text: &str) -> Result<(), String> {
        let read = |choice: &mut Choice<'_>| {
            let mut rule = match choice.name {
                "default" => GuideSettings::default(),
                "paper" => GuideSettings::paper(),
                other => return Err(unknown(other, "default, paper")),
            };
            rule.full = choice.take("full", share)?.unwrap_or(rule.full);
            rule.escape = choice.take("escape", flag)?.unwrap_or(rule.escape);
            rule.aim = choice.take("aim", flag)?.unwrap_or(rule.aim);
            rule.steady = choice.take("steady", flag)?.unwrap_or(rule.steady);
            Ok(rule)
        };
        self.rule = Some(Choice::read(text, read)?);
        Ok(())
    }

    /// The expansion rule, if there is a model and it is for `problem`'s robot.
    pub(super) fn build(
        &self,
        problem: &Problem,
        prepared: &Prepared,
    ) -> Result<Option<Box<dyn Expansion + Send>>, Error> {
        let Some((model, name)) = &self.model else { return Ok(None) };
        let distance = distance_for(model, problem, prepared)
            .map_err(|cause| Error::Model(format!("{name}: {cause}")))?;
        let settings = self.rule.clone().unwrap_or_default();
        Ok(Some(Box::new(Guide::new(model.clone(), distance, settings))))
    }
}
