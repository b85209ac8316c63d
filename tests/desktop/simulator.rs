//! The device simulator in a real window.

use crate::support::*;

#[test]
fn rotating_keeps_the_text_the_caret_and_the_focus() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let window = desktop.open("simulator");
    let field = |tree: &Tree| tree.get("entry", "Second").clone();
    let upright = field(&reader.wait_for_node("entry", "Second"));
    window.click(upright.rect);
    window.type_text("turn me");
    window.press("Left Left");
    wait_for_value(("turn me".to_owned(), 5), || (reader.text(&upright), reader.caret(&upright)));

    window.press("ctrl+r");
    let tree = reader.wait_until("the turn", |tree| field(tree).rect.width() > 1.5 * upright.rect.width());
    let turned = field(&tree);
    assert_eq!((reader.text(&turned).as_str(), reader.caret(&turned), turned.focused), ("turn me", 5, true));
    window.type_text("ga");
    wait_for_value("turn game", || reader.text(&turned));

    window.click(tree.get("button", "Rotate").rect);
    let back = field(&reader.wait_until("the turn back", |tree| field(tree).rect == upright.rect));
    assert_eq!((reader.text(&back).as_str(), reader.caret(&back), back.focused), ("turn game", 7, true));
    window.type_text("-");
    wait_for_value("turn ga-me", || reader.text(&back));
}
