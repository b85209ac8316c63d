//! A chat: conversations beside a long thread, or one of the two.

mod samples;
mod state;

use std::path::Path;

use orc_toolkit::prelude::*;
use orc_toolkit::{FileDialog, Picture};

use self::samples::ROOMS;
use self::state::{Body, Chat, Message, Room};
use crate::art::avatar;

/// With a thread of 10,000 messages.
pub fn app() -> App {
    with_messages(10_000)
}

/// With a thread of this length.
pub fn with_messages(count: usize) -> App {
    App::new("Chat", Chat::new(count), |ui| {
        let (rooms, thread, composer) = (rooms(ui), thread(ui), composer(ui));
        let title = ui.define(row(()));
        ui.watch(|chat| chat.open, move |ui, open| ui.replace(title, title_of(open)));
        let back = ui.add(Button::new("Back").icon_only(Icon::BACK).quiet());
        ui.on(back, |chat, _, ()| chat.is_in_thread = false);
        ui.shortcut(Key::Escape, |chat, _| chat.is_in_thread = false);
        ui.on_drop(|chat, ui, path| send_picture(chat, ui, &path));

        let heading = ui.add(Label::new("Chats").heading().ellipsis());
        let side = move || {
            column((bar(row((heading,))).padding_x(16), place(rooms).height((60, 60))))
                .background(Tone::Surface)
                .radius(0)
        };
        let talk = move |head: View| {
            let thread = place(thread).width((120, 120)).height((40, 40));
            column((bar(head).padding_x(12), Separator::horizontal(), thread, composer))
        };
        let one_pane = ui.define(column(()));
        ui.watch(
            |chat| chat.is_in_thread,
            move |ui, is_in_thread| {
                ui.replace(one_pane, if is_in_thread { talk(row((back, title)).gap(4)) } else { side() })
            },
        );
        let two_panes = row((
            side().width((250, 300, 300)).weight(0.05),
            Separator::vertical(),
            talk(row((title,))).width((360, 360)).grow_x(1),
        ));
        either((two_panes, place(one_pane).show_stage(1).cost(100_000))).follow_text_size()
    })
    .size(1000, 700)
}

fn bar(content: View) -> View {
    content.align(Align::Center).height((40, 52, 52)).weight(0.1).background(Tone::Surface).radius(0)
}

fn title_of(room: usize) -> View {
    let name = place(Label::new(ROOMS[room]).bold().scaled(1.1).ellipsis()).grow_x(1);
    row((avatar(ROOMS[room], room as u64, 32), name)).gap(10).align(Align::Center)
}

fn rooms(ui: &mut Ui<Chat>) -> Handle<List> {
    let list = ui.add(List::new("Conversations").plain());
    ui.bind(
        list,
        |chat| chat.rooms.clone(),
        |list, rooms| list.set_items(rooms, |room| room.index, room_row),
    );
    ui.bind(list, |chat| chat.rooms.iter().position(|room| room.index == chat.open), List::set_selected);
    ui.on_use(list, |chat, _| chat.is_in_thread = false);
    ui.on(list, |chat, _, pick| {
        if let Pick::Selected(position) | Pick::Activated(position) = pick {
            chat.show(position);
            chat.is_in_thread = matches!(pick, Pick::Activated(_));
        }
    });
    list
}

fn room_row(room: &Room) -> View {
    let last: String = room.last.spans().iter().map(Span::text).collect();
    let name = place(Label::new(ROOMS[room.index]).bold().ellipsis()).grow_x(1);
    let time = place(Label::new(room.last.time()).muted().scaled(0.8).ellipsis()).weight(10);
    let mut preview = vec![
        place(Label::new(last.lines().next().unwrap_or_default()).muted().scaled(0.9).ellipsis()).grow_x(1),
    ];
    if room.unread > 0 {
        let count = Label::new(room.unread.to_string()).bold().scaled(0.8).tone(Tone::OnAccent);
        preview.push(row((count,)).padding_x(6).padding_y(1).background(Tone::Accent).radius(100));
    }
    let lines = column((row((name, time)).gap(8).align(Align::Baseline), row(preview).gap(8))).gap(2);
    row((avatar(ROOMS[room.index], room.index as u64, 40), lines)).gap(12).padding_y(2).align(Align::Center)
}

fn thread(ui: &mut Ui<Chat>) -> Handle<List> {
    let list = ui.add(List::new("Messages").plain().unselectable().sticks_to_end());
    ui.on_use(list, |chat, _| chat.is_in_thread = true);
    ui.bind(
        list,
        |chat| (chat.open, chat.threads[chat.open].clone(), chat.pictures.clone()),
        |list, (room, messages, pictures)| {
            list.set_items(messages, |message| (room, message.id), move |message| bubble(message, &pictures));
        },
    );
    // Another room opens at its end, and what the user sends is seen.
    let last_sent = |chat: &Chat| chat.threads[chat.open].iter().rposition(|message| message.is_mine);
    ui.bind(list, move |chat| (chat.open, last_sent(chat)), |list, _| list.scroll_to_end());
    list
}

fn bubble(message: &Message, pictures: &[Picture]) -> View {
    let side = if message.is_mine { Align::End } else { Align::Start };
    if let Body::Picture(index) = message.body {
        let (picture, ratio) = (
            pictures[index].clone(),
            f64::from(pictures[index].width()) / f64::from(pictures[index].height()),
        );
        let image =
            place(Image::new(picture, "A picture")).width((40, 260, 260)).aspect(ratio.clamp(0.5, 4.0));
        return column((image.radius(14).clip(true).align_x(side),));
    }
    let text = Label::rich(message.spans()).selectable().with_handler(|_: &mut Chat, ui, target| {
        let dialog = Dialog::new("This link leads to", Label::new(target).selectable());
        ui.ask(dialog.button(Button::new("Close"), ()), |_, _, _| {});
    });
    let time = place(Label::new(message.time()).muted().scaled(0.75)).align_x(Align::End);
    let bubble = column((text, time)).padding_x(12).padding_top(8).padding_bottom(5).radius(14);
    let bubble = if message.is_mine {
        bubble.background(Tone::Selection)
    } else {
        bubble.background(Tone::Surface).border(Tone::Border)
    };
    column((bubble.max_width(percent(78)).align_x(side),))
}

fn composer(ui: &mut Ui<Chat>) -> Group {
    let field = ui.add(TextInput::growing("Message", 6).placeholder("Message"));
    let attach = ui.add(Button::new("Send a picture").icon_only(Icon::ADD).quiet());
    let send = ui.add(Button::new("Send").icon_only(Icon::SEND).primary());
    let replies = ui.channel(|chat, _, (room, kind)| chat.post(room, false, Body::Sample(kind)));
    let submit = move |chat: &mut Chat| {
        let text = std::mem::take(&mut chat.drafts[chat.open]);
        if !text.trim().is_empty() {
            chat.responder.get_or_insert_with(|| state::responder(replies.clone()));
            chat.post(chat.open, true, Body::Typed(text.trim().into()));
        }
    };
    let submit_too = submit.clone();
    ui.on(send, move |chat, _, ()| submit_too(chat));
    ui.on(field, move |chat, _, edit| match edit {
        Edit::Submitted(_) => submit(chat),
        edit => chat.drafts[chat.open] = edit.into_text(),
    });
    ui.on_use(field, |chat, _| chat.is_in_thread = true);
    ui.bind(field, |chat| chat.drafts[chat.open].clone(), TextInput::set_text);
    ui.on(attach, |_, ui, ()| {
        let dialog = FileDialog::open("Send a picture").filter("Pictures", ["png", "jpg", "jpeg"]);
        ui.choose_file(dialog, |chat, ui, path| path.iter().for_each(|path| send_picture(chat, ui, path)));
    });
    let controls = (place(attach).radius(100), place(field).radius(17), place(send).radius(100));
    ui.define(row(controls).gap(6).padding(10).align(Align::End))
}

fn send_picture(chat: &mut Chat, ui: &mut Ui<Chat>, path: &Path) {
    match Picture::open(path) {
        Ok(picture) => {
            chat.pictures.push(picture);
            chat.post(chat.open, true, Body::Picture(chat.pictures.len() - 1));
        }
        Err(error) => {
            let dialog = Dialog::new("The picture was not sent", Label::new(error.to_string()));
            ui.ask(dialog.button(Button::new("Close"), ()), |_, _, _| {});
        }
    }
}
