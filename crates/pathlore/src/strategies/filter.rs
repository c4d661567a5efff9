//! The filter `ibl`.

use pathlore_collision::{Robot, Shape};
use pathlore_learn_ibl::{Ibl, IblSettings};

use crate::error::{Error, OptionFault};
use crate::registry::{CheckerKind, FilterStrategy, OwnedFilter, Registry, Site};

pub(super) fn register(registry: &mut Registry) {
    registry.add_filter("ibl", "Learns from earlier checks which ones can wait", |given, _| {
        let mut is_paper = false;
        given.flag("paper", &mut is_paper)?;
        let mut ibl = if is_paper { IblSettings::paper() } else { IblSettings::default() };
        given.share("credit", &mut ibl.credit)?;
        given.flag("cull", &mut ibl.cull)?;
        given.flag("routes", &mut ibl.routes)?;
        given.flag("steer", &mut ibl.steer)?;
        given.count("k", &mut ibl.k)?;
        given.positive("lambda", &mut ibl.lambda)?;
        given.not_negative("kappa", &mut ibl.kappa)?;
        given.share("threshold", &mut ibl.threshold)?;
        given.share("audit", &mut ibl.audit)?;
        given.count("capacity", &mut ibl.capacity)?;
        given.flag("suspect-first", &mut ibl.suspect_first)?;
        given.share("thin", &mut ibl.thin)?;
        given.flag("adaptive", &mut ibl.adaptive)?;
        given.positive("check-micros", &mut ibl.check_micros)?;
        ibl.validate().map_err(OptionFault::refused)?;
        if ibl.check_micros.is_some() && !ibl.adaptive {
            return Err("`check-micros` has no effect with `adaptive=false`".into());
        }
        Ok(ibl)
    });
}

impl FilterStrategy for IblSettings {
    fn build(&self, site: &Site<'_>) -> Result<Box<dyn OwnedFilter>, Error> {
        let mut settings = self.clone();
        if site.checker == CheckerKind::Reference {
            settings.check_micros.get_or_insert_with(|| reference_micros(&site.problem.robot));
        }
        let filter =
            Ibl::new(settings).map_err(|error| Error::option("filter", error.to_string()))?;
        Ok(Box::new(filter))
    }
}

/// A rough price for one of the reference checker's checks, in microseconds. It tests each pair of
/// parts, and walks a mesh triangle by triangle.
fn reference_micros(robot: &Robot) -> f64 {
    let parts = (0..robot.tree().links().len()).flat_map(|link| robot.parts(link));
    let triangles = parts.clone().map(|part| match part.shape() {
        Shape::Mesh(mesh) => mesh.triangles().len(),
        _ => 0,
    });
    2.0 + (parts.count() as f64).powi(2) / 100.0 + (triangles.sum::<usize>() as f64).sqrt()
}
