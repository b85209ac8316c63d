//! The dialog for a new message or a reply.

use orc_toolkit::prelude::*;

use super::mailbox::Mailbox;

/// Nothing leaves the app: a message that is sent goes into the folder Sent.
pub fn open(ui: &mut Ui<Mailbox>, to: &str, subject: &str) {
    let fields = [
        ui.add(TextInput::new("To").placeholder("To").with_text(to)),
        ui.add(TextInput::new("Subject").placeholder("Subject").with_text(subject)),
        ui.add(TextInput::multiline("Message").placeholder("Message")),
    ];
    let dialog = Dialog::new("New message", column(fields).gap(8))
        .button(Button::new("Cancel"), false)
        .button(Button::new("Send").icon(Icon::SEND).primary(), true);
    ui.ask(dialog, move |mail, ui, answer| {
        let [to, subject, body] = fields.map(|field| ui.get(field).map(TextInput::text).unwrap_or_default());
        fields.into_iter().for_each(|field| ui.remove(field));
        if answer == Some(true) {
            mail.send(to, subject, body);
        }
    });
    ui.focus(if to.is_empty() { fields[0] } else { fields[2] });
}
