//! Follows the desktop's dark mode, reduced motion and text size on Linux and the BSDs.

use std::future::poll_fn;
use std::pin::pin;

use zbus::export::futures_core::Stream;
use zbus::zvariant::{OwnedValue, Value};

use super::Preference;

const PORTAL: &str = "org.freedesktop.portal.Desktop";
const PATH: &str = "/org/freedesktop/portal/desktop";
const SETTINGS: &str = "org.freedesktop.portal.Settings";
const APPEARANCE: &str = "org.freedesktop.appearance";
/// The portals of KDE and others serve this too.
const INTERFACE: &str = "org.gnome.desktop.interface";

/// Reports the preferences and each change to them, from another thread, until `report` returns `false`.
pub(in super::super) fn watch(report: impl Fn(Preference) -> bool + Send + 'static) {
    let thread = std::thread::Builder::new().name("desktop preferences".into()).spawn(move || {
        if let Err(error) = pollster::block_on(follow(report)) {
            log::info!("cannot read the desktop's preferences: {error}");
        }
    });
    if let Err(error) = thread {
        log::info!("cannot follow the desktop's preferences: {error}");
    }
}

async fn follow(report: impl Fn(Preference) -> bool) -> zbus::Result<()> {
    let connection = zbus::Connection::session().await?;
    let settings = zbus::Proxy::new(&connection, PORTAL, PATH, SETTINGS).await?;
    let mut changes = pin!(settings.receive_signal("SettingChanged").await?);
    for (group, key) in
        [(APPEARANCE, "color-scheme"), (APPEARANCE, "reduced-motion"), (INTERFACE, "text-scaling-factor")]
    {
        let value = settings.call::<_, _, OwnedValue>("Read", &(group, key)).await;
        value.ok().and_then(|value| preference(group, key, &value)).map(&report);
    }
    while let Some(signal) = poll_fn(|context| changes.as_mut().poll_next(context)).await {
        let (group, key, value): (String, String, OwnedValue) = signal.body().deserialize()?;
        if preference(&group, &key, &value).is_some_and(|preference| !report(preference)) {
            break;
        }
    }
    Ok(())
}

fn preference(group: &str, key: &str, value: &Value) -> Option<Preference> {
    match (group, key, value) {
        // `Read` wraps its answer in one variant more than the signal does.
        (.., Value::Value(inner)) => preference(group, key, inner),
        (APPEARANCE, "color-scheme", Value::U32(scheme)) => Some(Preference::Dark(*scheme == 1)),
        (APPEARANCE, "reduced-motion", Value::U32(motion)) => Some(Preference::ReducedMotion(*motion == 1)),
        (INTERFACE, "text-scaling-factor", Value::F64(factor)) => Some(Preference::TextScale(*factor)),
        _ => None,
    }
}
