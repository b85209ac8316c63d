//! Every widget of the toolkit, at work.

mod pages;

use orc_toolkit::prelude::*;

/// The state: what the last widget to be used said.
type Status = String;

/// Every widget, on four pages, over a line that tells what the last one emitted.
pub fn app() -> App {
    App::new("Widgets", Status::from("Try any widget"), |ui| {
        let status = ui.add(Label::new("").live().muted().ellipsis());
        ui.bind(status, Status::clone, Label::set_text);

        let pages = [
            ("Controls", column((pages::buttons(ui).gap(20), pages::choices(ui).gap(20)))),
            ("Text", pages::text(ui)),
            ("Lists", pages::lists(ui)),
            ("Pictures", pages::pictures(ui)),
        ];
        let tabs = Tabs::new(
            "Pages",
            pages.map(|(title, page)| (title, page.padding(12).gap(20).follow_text_size())),
        );
        let gallery = column((tabs, Separator::horizontal(), status)).gap(8).margin(12);
        gallery.width((0, 0, 960)).grow_x(1).align_x(Align::Center).follow_text_size()
    })
    .size(860, 680)
}
