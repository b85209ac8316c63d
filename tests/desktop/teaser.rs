//! The teaser in a real window, from wide to tall to small.

use orc_toolkit::Rect;

use crate::support::*;

/// The status line, which lies in the window's bottom corner.
fn status(tree: &Tree) -> Option<(&str, Rect)> {
    tree.0.iter().find(|node| node.name.starts_with("Solved in")).map(|node| (node.name.as_str(), node.rect))
}

#[derive(Debug, PartialEq)]
struct Arrangement {
    keys: String,
    keys_are_beside: bool,
    has_old_logo: bool,
}

fn arrangement(tree: &Tree) -> Arrangement {
    let keys = tree.0.iter().filter(|node| node.role == "button" && node.name.parse::<u8>().is_ok());
    let toolbar = keys.clone().map(|key| key.rect).reduce(|a, b| a.union(b)).unwrap();
    let logo = tree.get("image", "Logo").rect;
    assert!(toolbar.x1 <= logo.x0 || toolbar.y1 <= logo.y0, "the keys are neither beside nor above the logo");
    Arrangement {
        keys: keys.map(|key| key.name.as_str()).collect(),
        keys_are_beside: toolbar.y1 > logo.y0,
        has_old_logo: tree.find("image", "Old logo").is_some(),
    }
}

#[test]
fn the_teaser_rearranges_solves_warm_and_takes_input() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let window = desktop.open("teaser");
    let resize = |width: u32, height: u32| {
        window.resize(width, height);
        let corner = (f64::from(width) - 12.0, f64::from(height) - 12.0);
        reader.wait_until("the new size", |tree| status(tree).is_some_and(|(_, at)| (at.x1, at.y1) == corner))
    };

    for (width, height, keys, keys_are_beside, has_old_logo) in [
        (1200, 480, "12345678", false, true),
        (480, 900, "12345678", true, true),
        (360, 360, "45678", false, false),
    ] {
        let expected = Arrangement { keys: keys.into(), keys_are_beside, has_old_logo };
        assert_eq!(arrangement(&resize(width, height)), expected, "at {width}x{height}");
        for step in 1..=3 {
            let tree = resize(width + step, height + step);
            assert_eq!(arrangement(&tree), expected, "{step} past {width}x{height}");
            let (said, _) = status(&tree).unwrap();
            assert!(said.ends_with("warm"), "{step} past {width}x{height}: {said}");

            let [message, email] = ["Message", "Email"].map(|name| tree.get("entry", name).rect);
            assert!(
                message.x0 == email.x0 || message.y0 == email.y0,
                "{message:?} is not in line with {email:?}"
            );
            let [send, clear] = ["Send", "Clear"].map(|name| tree.get("button", name).rect.width());
            assert!((send - clear).abs() <= 1.0, "the buttons are {send} and {clear} wide");
        }
    }

    let tree = reader.wait_for_node("entry", "Message");
    let message = tree.get("entry", "Message");
    window.click(message.rect);
    window.type_text("Key ");
    window.click(tree.get("button", "7").rect);
    wait_for_value("Key 7", || reader.text(message));
    let tree = resize(1200, 480);
    assert_eq!(reader.text(tree.get("entry", "Message")), "Key 7");
    window.click(tree.get("button", "Send").rect);
    wait_for_value("", || reader.text(message));
}
