//! How the form lines up, in each language.

use orc_demos::settings;
use orc_toolkit::{Harness, Rect, Role};

use crate::support::*;

/// Each field's label and the field.
fn rows(harness: &mut Harness) -> Vec<(Rect, Rect)> {
    let elements = harness.elements();
    let pairs =
        elements.windows(2).filter(|pair| pair[0].role == Role::Label && pair[0].label == pair[1].label);
    let rows: Vec<_> = pairs.map(|pair| (pair[0].rect, pair[1].rect)).collect();
    assert_eq!(rows.len(), 18);
    rows
}

fn are_beside(harness: &mut Harness) -> bool {
    let rows = rows(harness);
    let above = rows.iter().filter(|(label, field)| label.y1 <= field.y0).count();
    assert!(above == 0 || above == rows.len(), "all labels go the same way");
    above == 0
}

#[test]
fn fields_line_up_across_sections_in_each_language() {
    let mut harness = Harness::new(settings::app());
    let mut edges = Vec::new();
    for (picker, language, mirrored) in
        [("Language", "English", false), ("Language", "Deutsch", false), ("Sprache", "العربية", true)]
    {
        choose(&mut harness, picker, language);
        let rows = rows(&mut harness);
        let start = |field: Rect| if mirrored { field.x1 } else { field.x0 };
        for &(label, field) in &rows {
            assert_eq!(start(field), start(rows[0].1), "in {language}");
            assert!(if mirrored { field.x1 <= label.x0 } else { label.x1 <= field.x0 }, "in {language}");
        }
        edges.push(start(rows[0].1));
    }
    assert!(edges[1] > edges[0], "the long German words push the fields along");
}

#[test]
fn labels_go_above_when_narrow_and_sooner_in_german() {
    let mut harness = Harness::new(settings::app().size(320, 700));
    assert!(!are_beside(&mut harness));
    harness.resize(400, 700);
    assert!(are_beside(&mut harness));
    choose(&mut harness, "Language", "Deutsch");
    assert!(!are_beside(&mut harness));
}

#[test]
fn values_outlast_a_change_of_language_and_can_be_reset() {
    let mut harness = Harness::new(settings::app());
    harness.click(Role::TextInput, "Recovery email");
    harness.type_text("spare@example.org");
    harness.click(Role::Switch, "Encrypt");
    choose(&mut harness, "Summary", "Weekly");
    choose(&mut harness, "Language", "Deutsch");
    assert_eq!(harness.get(Role::TextInput, "Wiederherstellungsadresse").value, "spare@example.org");
    assert_eq!(harness.get(Role::ComboBox, "Zusammenfassung").value, "Wöchentlich");
    harness.get(Role::Label, "Geändert: 3");

    click(&mut harness, "Alles zurücksetzen");
    assert_eq!(harness.get(Role::TextInput, "Wiederherstellungsadresse").value, "");
    assert!(harness.get(Role::Switch, "Verschlüsselung").on);
}
