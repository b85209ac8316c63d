//! The picks of candidates, stored so that joining two takes no copying.

use crate::tree::Pick;

/// A sequence of picks, as an index into [`Traces`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Trace(u32);

#[derive(Clone, Copy, Debug)]
enum Link {
    Pick(Pick),
    Join(Trace, Trace),
}

/// Sequences of picks that share their parts.
#[derive(Debug, Default)]
pub(super) struct Traces(Vec<Link>);

impl Traces {
    fn add(&mut self, link: Link) -> Trace {
        self.0.push(link);
        Trace(self.0.len() as u32)
    }

    pub fn join(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Trace(0), only) | (only, Trace(0)) => only,
            _ => self.add(Link::Join(first, second)),
        }
    }

    pub fn of(&mut self, picks: &[Pick]) -> Trace {
        self.prepend(picks, Trace::default())
    }

    pub fn prepend(&mut self, picks: &[Pick], rest: Trace) -> Trace {
        picks.iter().rev().fold(rest, |rest, &pick| {
            let pick = self.add(Link::Pick(pick));
            self.join(pick, rest)
        })
    }

    pub fn picks(&self, trace: Trace) -> Vec<Pick> {
        let (mut picks, mut pending) = (Vec::new(), vec![trace]);
        while let Some(Trace(index)) = pending.pop() {
            match index.checked_sub(1).map(|index| self.0[index as usize]) {
                Some(Link::Pick(pick)) => picks.push(pick),
                Some(Link::Join(first, second)) => pending.extend([second, first]),
                None => {}
            }
        }
        picks
    }
}
