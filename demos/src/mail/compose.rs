//! The dialog for a new message or a reply.

use orc_toolkit::prelude::*;

use super::mailbox::Mailbox;

/// Nothing leaves the app: a message that is sent goes into the folder Sent. One that is not stays as a draft,
/// and comes back when the same message is begun again.
pub fn open(mail: &mut Mailbox, ui: &mut Ui<Mailbox>, to: &str, subject: &str) {
    let begun = [to, subject, ""].map(String::from);
    let draft = mail.drafts.remove(&begun).unwrap_or_else(|| begun.clone());
    let fields = [
        ui.add(TextInput::new("To").placeholder("To").with_text(&draft[0])),
        ui.add(TextInput::new("Subject").placeholder("Subject").with_text(&draft[1])),
        ui.add(TextInput::multiline("Message").placeholder("Message").with_text(&draft[2])),
    ];
    let dialog = Dialog::new("New message", column(fields).gap(8))
        .button(Button::new("Later"), false)
        .button(Button::new("Send").icon(Icon::SEND).primary(), true);
    ui.ask(dialog, move |mail, ui, answer| {
        let [to, subject, body] = fields.map(|field| ui.get(field).map(TextInput::text).unwrap_or_default());
        fields.into_iter().for_each(|field| ui.remove(field));
        if answer == Some(true) {
            mail.send(to, subject, body);
        } else {
            mail.drafts.insert(begun.clone(), [to, subject, body]);
        }
    });
    ui.focus(if to.is_empty() { fields[0] } else { fields[2] });
}
