//! Made-up messages. The same number always gives the same message.

use super::mailbox::{Folder, Message};

const SENDERS: [&str; 9] = [
    "Design team",
    "Build server",
    "Front desk",
    "Billing",
    "Support queue",
    "Release crew",
    "Library",
    "Travel office",
    "Translation team",
];

const PROJECTS: [&str; 7] = [
    "the spring catalogue",
    "the new office",
    "the tablet app",
    "the garden",
    "version 2",
    "the handbook",
    "the summer fair",
];

/// A subject and an opening, each with `{}` for a project.
const TOPICS: [(&str, &str); 11] = [
    (
        "First sketches for {}",
        "Three sketches for {} are on the wall by the stairs. The second is our favourite, but we would like to hear what you think before we go further.",
    ),
    (
        "Budget for {}",
        "We have added up the quotes for {}. It comes out a little under the estimate, mostly because the printing got cheaper.",
    ),
    (
        "A question about {}",
        "Who decides on the colours for {}? Two teams each believe that the other does, and both have been waiting politely since last week.",
    ),
    (
        "Notes from the meeting on {}",
        "We agreed to keep {} small and to finish it properly. Whatever does not fit goes on a list for next year.",
    ),
    ("Good news on {}", "The last open point on {} was settled this morning. Nothing stands in the way now."),
    (
        "New date for {}",
        "The review of {} moves to Thursday afternoon, since the large room is taken on Wednesday.",
    ),
    (
        "Checklist for {}",
        "Here is what is left to do for {}: read it all once more, try it on a small screen, and ask someone who has never seen it.",
    ),
    (
        "Photos of {}",
        "The photos of {} have come back. A few are too dark, but there are plenty of good ones to choose from.",
    ),
    (
        "Help wanted with {}",
        "We could use two more pairs of hands for {} on Friday. No experience is needed, and there will be cake.",
    ),
    (
        "Feedback on {}",
        "Twelve people have tried {} so far. Most found their way at once, and all of them asked for larger text.",
    ),
    ("Thank you for {}", "Thank you for all your work on {}. It shows in every detail."),
];

const CLOSINGS: [&str; 4] = [
    "There is no hurry. An answer by the end of the week would be fine.",
    "If anything is unclear, reply to this message and we will sort it out.",
    "We will go ahead as planned unless we hear from you.",
    "The details are in the shared folder, in the usual place.",
];

const MONTHS: [&str; 12] =
    ["Dec", "Nov", "Oct", "Sep", "Aug", "Jul", "Jun", "May", "Apr", "Mar", "Feb", "Jan"];

/// The message that is `number` from the newest.
pub fn message(number: usize) -> Message {
    let mut random = fastrand::Rng::with_seed(number as u64);
    let (subject, opening) = TOPICS[number % TOPICS.len()];
    let (project, closing) =
        (PROJECTS[random.usize(..PROJECTS.len())], CLOSINGS[random.usize(..CLOSINGS.len())]);
    let (sender, days) = (SENDERS[random.usize(..SENDERS.len())], number / 30);
    let opening = opening.replace("{}", project);
    Message {
        id: number,
        folder: Folder::Inbox,
        party: sender.into(),
        subject: subject.replace("{}", project),
        body: format!("{opening}\n\n{closing}\n\n{sender}\n(sample message {})", number + 1),
        date: format!("{} {}", 28 - days % 28, MONTHS[days / 28 % 12]),
        is_unread: number < 40 && number % 3 == 1,
        is_starred: number % 97 == 2,
    }
}
