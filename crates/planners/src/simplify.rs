use pathlore_cspace::{Context, Metric, Path};
use pathlore_localplan::MotionCheck;

/// Settings.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SimplifySettings {}

/// Simplify.
pub fn simplify(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &mut Path,
    settings: &SimplifySettings,
) {
    simplify_until(context, motions, path, settings, &mut || false);
}

fn skip(context: &mut Context<'_>, motions: &mut MotionCheck, path: &mut Path) {
    let empty = Path::new(context.space);
    let mut i = 0;
    while i + 2 < path.len() {
        let last = path.len() - 1 - usize::from(i == 0);
        if let Some(j) =
            (i + 2..=last).rev().find(|&j| motions.is_free(context, &path[i], &path[j]))
        {
            path.splice(i + 1..j, &empty);
        }
        i += 1;
    }
}

pub(crate) fn simplify_until(
    context: &mut Context<'_>,
    motions: &mut MotionCheck,
    path: &mut Path,
    _settings: &SimplifySettings,
    _interrupted: &mut dyn FnMut() -> bool,
) {
    let space = context.space;
    skip(context, motions, path);
    let mut a = path[0].to_vec();
    let mut b = a.clone();
    let mut new = Path::new(space);
    for _ in 0..4.0 as usize {
        let mut i = 1;
        while i + 1 < path.len() {
            let mut f = 0.5;
            for _ in 0..2.0 as usize {
                space.interpolate(&path[i], &path[i - 1], f, &mut a);
                space.interpolate(&path[i], &path[i + 1], f, &mut b);
                let gain = space.distance(&a, &path[i]) + space.distance(&b, &path[i])
                    - space.distance(&a, &b);
                if gain < 0.02 {
                    break;
                }
                if motions.is_free(context, &a, &b) {
                    new.clear();
                    new.push(&a);
                    new.push(&b);
                    path.splice(i..i + 1, &new);
                    i += 1;
                    break;
                }
                f *= 0.5;
            }
            i += 1;
        }
        skip(context, motions, path);
    }
}
