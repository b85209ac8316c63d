//! The way in for other threads.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::{Wake, Waker};

use crate::WidgetId;

pub(crate) enum Letter {
    Wake(WidgetId),
    Message { channel: u64, message: Box<dyn Any + Send> },
}

#[derive(Default)]
pub(crate) struct Mailbox(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    letters: Vec<Letter>,
    waker: Option<Waker>,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, letter: Letter) {
        let mut contents = self.lock();
        contents.letters.push(letter);
        // One wake serves all letters until they are taken.
        let waker = contents.waker.clone().filter(|_| contents.letters.len() == 1);
        drop(contents);
        if let Some(waker) = waker {
            waker.wake();
        }
    }

    pub fn take(&self) -> Vec<Letter> {
        std::mem::take(&mut self.lock().letters)
    }

    pub fn waker(&self) -> Option<Waker> {
        self.lock().waker.clone()
    }

    pub fn set_waker(&self, waker: Waker) {
        self.lock().waker = Some(waker);
    }

    pub fn widget_waker(self: &Arc<Self>, widget: WidgetId) -> Waker {
        Arc::new(WidgetWaker(Arc::downgrade(self), widget)).into()
    }
}

struct WidgetWaker(Weak<Mailbox>, WidgetId);

impl Wake for WidgetWaker {
    fn wake(self: Arc<Self>) {
        if let Some(mailbox) = self.0.upgrade() {
            mailbox.post(Letter::Wake(self.1));
        }
    }
}

/// Sends messages to an app from any thread. [`Ui::channel`](crate::Ui::channel) makes one.
pub struct Sender<M> {
    mailbox: Weak<Mailbox>,
    channel: u64,
    message: PhantomData<fn(M)>,
}

impl<M: Send + 'static> Sender<M> {
    pub(crate) fn new(mailbox: &Arc<Mailbox>, channel: u64) -> Self {
        Self { mailbox: Arc::downgrade(mailbox), channel, message: PhantomData }
    }

    /// Wakes the app and hands it the message. Returns `false` if the app has ended.
    pub fn send(&self, message: M) -> bool {
        let letter = Letter::Message { channel: self.channel, message: Box::new(message) };
        self.mailbox.upgrade().map(|mailbox| mailbox.post(letter)).is_some()
    }
}

impl<M> Clone for Sender<M> {
    fn clone(&self) -> Self {
        Self { mailbox: self.mailbox.clone(), ..*self }
    }
}

impl<M> fmt::Debug for Sender<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").finish_non_exhaustive()
    }
}
