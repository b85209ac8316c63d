//! Runs a search in slices, on a thread that takes turns with its caller.
//!
//! The search is a deep recursion, so a stack of its own is the cheapest way to leave it and come back. Each side
//! waits while the other runs, and turns end by the count of work, so nothing depends on timing. Widgets cannot leave
//! their thread, so a question about a shape hands the turn back too.

use std::panic::resume_unwind;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use crate::budget::Pacer;
use crate::{NodeId, Shape, Shapes};

/// What `docs/model.md` promises to be enough.
const STACK: usize = 2 << 20;

/// Why the search hands the turn back.
enum Question {
    /// Its slice is over, with this much work done in all.
    More(u64),
    Shape(NodeId, f64),
}

enum Reply {
    Slice(u64),
    Shape(Shape),
}

/// The search's end of the channels.
struct Caller {
    questions: Sender<Question>,
    replies: Receiver<Reply>,
}

impl Caller {
    fn ask(&self, question: Question) -> Option<Reply> {
        let reply = self.questions.send(question).ok().and_then(|()| self.replies.recv().ok());
        if reply.is_none() && cfg!(panic = "unwind") {
            // The caller has hung up. This is quicker than winding the search up, and calls no panic hook.
            resume_unwind(Box::new(()));
        }
        reply
    }
}

/// A search that waits for its next slice. Dropping it ends the thread.
pub(super) struct Lockstep<T> {
    channels: Option<(Sender<Reply>, Receiver<Question>)>,
    thread: Option<JoinHandle<T>>,
    /// Of all slices so far.
    pub work: u64,
}

impl<T: Send + 'static> Lockstep<T> {
    /// `None` if the system has no thread to give.
    pub fn new(search: impl FnOnce(&mut dyn Shapes, Pacer) -> T + Send + 'static) -> Option<Self> {
        let ((questions, asked), (reply, replies)) = (channel(), channel());
        let run = move || {
            let caller = Rc::new(Caller { questions, replies });
            let asker = Rc::clone(&caller);
            let mut shapes = |node, width| match asker.ask(Question::Shape(node, width)) {
                Some(Reply::Shape(shape)) => shape,
                _ => Shape::new(f64::NAN, f64::NAN),
            };
            let wait = move |work| match caller.ask(Question::More(work)) {
                Some(Reply::Slice(work)) => Some(work),
                _ => None,
            };
            search(&mut shapes, Pacer { until: wait(0).unwrap_or(0), wait: Box::new(wait) })
        };
        let thread = thread::Builder::new().name("orc-search".into()).stack_size(STACK).spawn(run).ok()?;
        asked.recv().ok()?;
        Some(Self { channels: Some((reply, asked)), thread: Some(thread), work: 0 })
    }

    /// Lets the search do `work` more. Returns its result if that was enough.
    pub fn run(&mut self, work: u64, shapes: &mut dyn Shapes) -> Option<T> {
        let (replies, questions) = self.channels.as_ref()?;
        let mut reply = Reply::Slice(work);
        while let Some(question) = replies.send(reply).ok().and_then(|()| questions.recv().ok()) {
            match question {
                Question::Shape(node, width) => reply = Reply::Shape(shapes.shape(node, width)),
                Question::More(work) => {
                    self.work = work;
                    return None;
                }
            }
        }
        Some(self.thread.take()?.join().unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

impl<T> Drop for Lockstep<T> {
    fn drop(&mut self) {
        self.channels = None;
        if let Some(thread) = self.thread.take() {
            // Nobody wants what it came to.
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::budget::Meter;

    fn no_shapes(_: NodeId, _: f64) -> Shape {
        unreachable!()
    }

    #[test]
    fn a_slice_ends_with_the_step_that_fills_it() {
        let mut search = Lockstep::new(|_, pacer| {
            let mut meter = Meter { until: 1000, pacer: Some(pacer), ..Meter::default() };
            while meter.spend(7) {}
            meter.stats.work
        })
        .unwrap();
        for slice in 1..=9 {
            assert_eq!((search.run(100, &mut no_shapes), search.work), (None, 105 * slice));
        }
        assert_eq!(search.run(100, &mut no_shapes), Some(1001));
    }

    #[test]
    fn a_drop_ends_the_thread_of_an_endless_search() {
        for slices in 0..3 {
            let alive = Arc::new(());
            let held = Arc::clone(&alive);
            let mut search = Lockstep::new(move |_, pacer| {
                let (_held, mut meter) =
                    (held, Meter { until: u64::MAX, pacer: Some(pacer), ..Meter::default() });
                while meter.spend(1) {}
            })
            .unwrap();
            (0..slices).for_each(|_| assert_eq!(search.run(10, &mut no_shapes), None));
            drop(search);
            assert_eq!(Arc::strong_count(&alive), 1);
        }
    }

    #[test]
    fn a_search_that_cannot_unwind_finds_every_budget_spent() {
        let mut meter =
            Meter { pacer: Some(Pacer { until: 0, wait: Box::new(|_| None) }), ..Meter::default() };
        for _ in 0..3 {
            meter.renew(crate::budget::DEFAULT);
            assert!(!meter.spend(1));
        }
    }
}
