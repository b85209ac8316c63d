//! A mail reader with three panes, two or one.

mod compose;
mod mailbox;
mod samples;

use std::rc::Rc;

use orc_toolkit::prelude::*;

use self::mailbox::{FOLDERS, Folder, Mailbox, Message};
use crate::counted;

/// Folders, a list of 10,000 made-up messages, and a reading pane.
pub fn app() -> App {
    App::new("Mail", Mailbox::with_samples(), |ui| {
        let (folders, folder_menu) = folder_pickers(ui);
        let (list, search) = (message_list(ui), search_field(ui));
        let (tools, reader) = (message_tools(ui), reader(ui));
        for widget in [folders.id(), folder_menu.id(), search.id(), list.id()] {
            ui.on_use(widget, |mail, _| mail.is_reading = false);
        }
        ui.on_use(reader, |mail, _| mail.is_reading = mail.selected.is_some());
        ui.on(list, move |mail, ui, pick| {
            // Beside the message, the list keeps the focus and so stays the pane in use.
            mail.is_reading = matches!(pick, Pick::Activated(_)) && !ui.is_shown(reader);
        });

        let title = ui.add(Label::new("").heading().ellipsis());
        let count = ui.add(Label::new("").muted().ellipsis());
        let write = ui.add(Button::new("Write").icon(Icon::EDIT).primary());
        let back = ui.add(Button::new("Back").icon_only(Icon::BACK));
        ui.bind(title, |mail| FOLDERS[mail.folder].1, Label::set_text);
        ui.bind(count, |mail| counted(mail.listed.len(), "message"), Label::set_text);
        ui.on(write, |mail, ui, ()| compose::open(mail, ui, "", ""));
        ui.on(back, |mail, _, ()| mail.is_reading = false);
        ui.shortcut(Key::Escape, |mail, _| mail.is_reading = false);

        let messages = move |head: View| {
            let list = place(list).width((120, 120)).height((80, 80));
            column((head.gap(8).align(Align::Center), search, list)).gap(8)
        };
        let menu_head = move || {
            row((folder_menu, place(count).grow_x(1).optional(500), compact(write))).justify(Justify::Between)
        };
        let reader = move || place(reader).width((120, 120)).height((80, 80));

        // The one pane is the one that the user turned to last, whatever the window.
        let one_pane = ui.define(column(()));
        ui.watch(
            |mail| mail.is_reading,
            move |ui, is_reading| match is_reading {
                true => ui.replace(one_pane, column((row((back, tools)).gap(8), reader())).gap(8)),
                false => ui.replace(one_pane, messages(menu_head())),
            },
        );

        let side_bar = column((place(write).grow_x(1), place(folders).width((120, 120)))).gap(8).width(160);
        let beside = |head| messages(head).width((250, 320, 420)).weight(0.05).grow_x(0.3);
        let reading = || {
            let card = column((row((tools,)).padding(6), Separator::horizontal(), reader().margin(6)))
                .background(Tone::Surface)
                .border(Tone::Border);
            card.width((300, 420)).weight(0.05).grow_x(1)
        };
        let three_panes = row((side_bar, beside(row((title, count)).height(34)), reading())).gap(12);
        let two_panes = row((beside(menu_head()), reading())).gap(12);

        either((three_panes, two_panes.cost(200), place(one_pane).cost(100_000)))
            .padding(10)
            .follow_text_size()
    })
    .size(1100, 700)
}

/// A list of the folders, and a menu of them for when there is no room for that.
fn folder_pickers(ui: &mut Ui<Mailbox>) -> (Handle<List>, Handle<Dropdown>) {
    let names = FOLDERS.map(|(_, name)| name);
    let list = ui.add(
        List::new("Folders").plain().with_rows(names.len(), move |index| Label::new(names[index]).ellipsis()),
    );
    let menu = ui.add(Dropdown::new("Folders", names));
    ui.on(list, |mail, _, pick| {
        if let Pick::Selected(index) = pick {
            mail.show_folder(index);
        }
    });
    ui.on(menu, |mail, _, index| mail.show_folder(index));
    ui.bind(list, |mail| Some(mail.folder), List::set_selected);
    ui.bind(menu, |mail| mail.folder, Dropdown::set_selected);
    (list, menu)
}

fn search_field(ui: &mut Ui<Mailbox>) -> Handle<TextInput> {
    let search = ui.add(TextInput::new("Search").placeholder("Search"));
    ui.on(search, |mail, _, edit| mail.search(&edit.into_text()));
    ui.shortcut(Key::Char('f').ctrl(), move |mail, ui| {
        mail.is_reading = false;
        ui.focus(search);
    });
    search
}

fn message_list(ui: &mut Ui<Mailbox>) -> Handle<List> {
    let list = ui.add(List::new("Messages"));
    ui.bind(
        list,
        |mail| mail.listed.clone(),
        |list, listed| list.set_rows(listed.len(), move |index| message_row(&listed[index])),
    );
    ui.bind(list, |mail| mail.selected, List::set_selected);
    ui.on(list, |mail, _, pick| {
        if let Pick::Selected(index) | Pick::Activated(index) = pick {
            mail.select(index);
        }
    });
    list
}

fn message_row(message: &Message) -> View {
    let line = |text: &str| {
        if message.is_unread { Label::new(text).ellipsis().bold() } else { Label::new(text).ellipsis() }
    };
    let marks = [(message.is_unread, "● "), (message.is_starred, "★ ")];
    let marks =
        marks.into_iter().filter(|(is_set, _)| *is_set).map(|(_, mark)| Span::new(mark).tone(Tone::Accent));
    let party = Label::rich(marks.chain([Span::new(&message.party).bold()])).ellipsis();
    let date = Label::new(&message.date).ellipsis().scaled(0.85).muted();
    let head = row((place(party).grow_x(1), place(date).weight(10)));
    let preview = Label::new(message.body.lines().next().unwrap_or_default()).ellipsis().scaled(0.85).muted();
    column((head.gap(8).align(Align::Baseline), line(&message.subject), preview))
}

fn message_tools(ui: &mut Ui<Mailbox>) -> Group {
    let tools =
        [("Reply", Icon::REPLY), ("Star", Icon::STAR), ("Archive", Icon::ARCHIVE), ("Delete", Icon::DELETE)];
    let tools = tools.map(|(text, icon)| ui.add(Button::new(text).icon(icon).quiet()));
    tools.into_iter().for_each(|tool| ui.on_use(tool, |mail, _| mail.is_reading = true));
    let [reply, star, archive, delete] = tools;
    ui.on(reply, |mail, ui, ()| {
        if let Some(message) = mail.open_message() {
            compose::open(mail, ui, &message.party, &format!("Re: {}", message.subject));
        }
    });
    ui.on(star, |mail, _, ()| mail.change_open(|message| message.is_starred ^= true));
    ui.on(archive, |mail, _, ()| mail.change_open(|message| message.folder = Folder::Archive));
    ui.on(delete, |mail, _, ()| mail.change_open(|message| message.folder = Folder::Bin));
    let is_starred = |mail: &Mailbox| mail.open_message().is_some_and(|message| message.is_starred);
    ui.bind(star, move |mail| if is_starred(mail) { "Unstar" } else { "Star" }, Button::set_text);
    ui.watch(
        |mail| mail.selected.is_some(),
        move |ui, is_open| tools.into_iter().for_each(|tool| ui.set_enabled(tool, is_open)),
    );
    ui.define(either((row(tools).gap(2), row(tools.map(compact)).gap(2).cost(400))))
}

fn reader(ui: &mut Ui<Mailbox>) -> Handle<ScrollArea> {
    let page = ui.define(column(()));
    let reader = ui.add(ScrollArea::new(page));
    ui.watch(Mailbox::open_message, move |ui, message| ui.replace(page, message_page(message)));
    ui.bind(
        reader,
        |mail| mail.open_message().map(|message| message.id),
        |reader, _| reader.scroll_to(Default::default()),
    );
    reader
}

fn message_page(message: Option<Rc<Message>>) -> View {
    let Some(message) = message else {
        return place(Label::new("No message is open.").muted().centered()).align_x(Align::Center).margin(24);
    };
    let direction = if message.folder == Folder::Sent { "To" } else { "From" };
    let origin = Label::new(format!("{direction} {} · {}", message.party, message.date)).muted();
    let seed = message.party.bytes().map(u64::from).sum();
    let origin = row((crate::art::avatar(&message.party, seed, 32), origin)).gap(10).align(Align::Center);
    let head = column((Label::new(&message.subject).heading(), origin)).gap(10);
    let body = row((place(Label::new(&message.body).selectable()).grow_x(1),)).width((0, 0, 720)).grow_x(1);
    column((head, body)).padding(12).gap(18)
}
