//! What one stage hides, and which alternatives and places it leaves to choose from.

use orc_layout::Kind;

use super::written::{Written, option};

#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub written: &'a Written<'a>,
    pub number: u32,
}

impl Stage<'_> {
    pub fn hides(self, spot: usize) -> bool {
        option!(self.written.spots[spot].settings, HideStage).is_some_and(|from| from <= self.number)
    }

    /// Those of `rivals` with the highest stage reached, or else the lowest.
    pub fn leaves(self, rivals: &[usize]) -> Vec<usize> {
        let own = |&spot: &usize| option!(self.written.spots[spot].settings, ShowStage).unwrap_or(0);
        let ruling =
            rivals.iter().map(own).filter(|&own| own <= self.number).max().or(rivals.iter().map(own).min());
        rivals.iter().copied().filter(|spot| Some(own(spot)) == ruling).collect()
    }

    /// Whether it is a place that must leave its definition to another.
    pub fn passes_over(self, spot: usize) -> bool {
        let spots = &self.written.spots;
        spots[spot].places.iter().any(|&[definition, _]| {
            let mut rivals =
                self.written.all(|other| other.places.iter().any(|place| place[0] == definition));
            let is_outranked = self.written.path(spot).any(|own| {
                let either = spots[own].parent.filter(|&parent| spots[parent].kind == Kind::Either);
                let mut beside =
                    rivals.iter().filter(|&&rival| either.is_some() && spots[rival].parent == either);
                beside.any(|&rival| !self.leaves(&[own, rival]).contains(&own))
            });
            rivals.retain(|&rival| !self.leaves_out(rival));
            is_outranked || (rivals.contains(&spot) && !self.leaves(&rivals).contains(&spot))
        })
    }

    /// Whether `place` lies in something that is hidden or no alternative.
    fn leaves_out(self, place: usize) -> bool {
        let spots = &self.written.spots;
        self.written.path(place).any(|spot| match spots[spot].parent.map(|parent| &spots[parent]) {
            Some(parent) if parent.kind == Kind::Either => !self.leaves(&parent.children).contains(&spot),
            _ => spot != place && self.hides(spot),
        })
    }
}
