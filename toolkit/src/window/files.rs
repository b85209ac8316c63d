//! Shows the system's file dialogs.

use winit::window::Window;

use crate::platform::FileRequest;

/// The dialog is made here, since macOS wants that on the main thread. Another thread waits for the answer, so that
/// the window goes on drawing.
pub(super) fn show((wanted, answer): FileRequest, window: &Window) {
    let mut dialog = rfd::AsyncFileDialog::new().set_title(wanted.title).set_parent(window);
    if let Some(folder) = wanted.folder {
        dialog = dialog.set_directory(folder);
    }
    for (name, endings) in wanted.filters {
        dialog = dialog.add_filter(name, &endings);
    }
    let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = match wanted.name {
        Some(name) => Box::pin(dialog.set_file_name(name).save_file()),
        None => Box::pin(dialog.pick_file()),
    };
    let waiting = answer.clone();
    let wait = move || _ = waiting.send(pollster::block_on(choice).map(|file| file.path().to_owned()));
    if let Err(error) = std::thread::Builder::new().name("file dialog".into()).spawn(wait) {
        log::error!("cannot show a file dialog: {error}");
        answer.send(None);
    }
}
