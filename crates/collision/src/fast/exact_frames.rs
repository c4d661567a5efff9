//! The frames of a pass's lanes in `f64`, each placed when it is first asked for.

use pathlore_cspace::Motion;
use pathlore_cspace::lanes::{LANES, LaneSet};
use pathlore_kinematics::{Group, Pose};

#[derive(Clone, Debug)]
pub(super) struct ExactFrames {
    q: Vec<f64>,
    /// The frames of one lane after another.
    frames: Vec<Pose>,
    placed: LaneSet,
}

impl ExactFrames {
    pub(super) fn new(group: &Group) -> Self {
        Self {
            q: vec![0.0; group.space().coordinate_count()],
            frames: vec![Pose::IDENTITY; LANES * group.frame_count()],
            placed: LaneSet::default(),
        }
    }

    /// Begins a new pass.
    #[inline]
    pub(super) fn forget(&mut self) {
        self.placed = LaneSet::default();
    }

    /// The frames at `fractions[lane]` of `motion`.
    pub(super) fn of_lane(
        &mut self,
        group: &Group,
        motion: &Motion<'_>,
        fractions: &[f64],
        lane: usize,
    ) -> &[Pose] {
        let frames = &mut self.frames[lane * group.frame_count()..][..group.frame_count()];
        let own = LaneSet(1 << lane);
        if self.placed.and(own).is_empty() {
            motion.at(fractions[lane], &mut self.q);
            group.place_frames(&self.q, frames);
            self.placed = self.placed.or(own);
        }
        frames
    }

    /// Roughly the frames at `fraction` of `motion`, outside any pass.
    pub(super) fn roughly(&mut self, group: &Group, motion: &Motion<'_>, fraction: f64) -> &[Pose] {
        self.forget();
        motion.at(fraction, &mut self.q);
        group.place_frames_roughly(&self.q, &mut self.frames);
        &self.frames[..group.frame_count()]
    }

    /// The frames at `q`, outside any pass.
    pub(super) fn at(&mut self, group: &Group, q: &[f64]) -> &[Pose] {
        self.forget();
        group.place_frames(q, &mut self.frames);
        &self.frames[..group.frame_count()]
    }
}
