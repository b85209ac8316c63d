//! Every demo on every device from the small phone up, both ways round, at 100% and 200% text.

use orc_demos::DEMOS;
use orc_demos::patterns::PATTERNS;
use orc_toolkit::Device;
use orc_toolkit::accesskit::Action;
use orc_toolkit::{Element, Harness, Key, Rect, Role};

use crate::support::*;

/// Buttons that stand in for what the layout has no room for.
const DOORS: [&str; 2] = ["More", "More keys"];

struct Tour {
    harness: Harness,
    conditions: String,
    embeds: bool,
}

impl Tour {
    /// Checks the screen, and that a user can get to each of these controls.
    #[track_caller]
    fn expect(&mut self, labels: &[&str]) {
        self.check_layout();
        let (shown, mut missing): (Vec<&str>, Vec<&str>) =
            labels.iter().partition(|label| control(&mut self.harness, label).is_some());
        shown.into_iter().for_each(|label| self.check_reach(label));
        if let Some(door) =
            DOORS.into_iter().find(|door| !missing.is_empty() && control(&mut self.harness, door).is_some())
        {
            click(&mut self.harness, door);
            self.check_layout();
            missing.drain(..).for_each(|label| self.check_reach(label));
            self.harness.press(Key::Escape);
        }
        assert_eq!(missing, [""; 0], "out of reach {}", self.conditions);
    }

    #[track_caller]
    fn check_layout(&mut self) {
        assert_eq!(self.harness.faults(), [""; 0], "{}", self.conditions);
        let window = self.harness.size().width;
        let is_too_wide = |element: &Element| element.rect.x0 < -1.0 || element.rect.x1 > window + 1.0;
        let wide = self
            .harness
            .elements()
            .into_iter()
            .find(is_too_wide)
            .map(|element| (element.role, element.label));
        assert_eq!(wide, None, "it needs scrolling sideways {}", self.conditions);
    }

    /// It can be scrolled into view, and is then what the pointer hits.
    #[track_caller]
    fn check_reach(&mut self, label: &str) {
        let place = format!("{label:?} {}", self.conditions);
        let element = control(&mut self.harness, label).unwrap_or_else(|| panic!("there is no {place}"));
        if element.visible != element.rect {
            self.harness.act(&element, Action::ScrollIntoView, None);
        }
        let element = control(&mut self.harness, label).unwrap();
        assert!(element.enabled && element.visible.size().min_side() >= 16.0, "too little shows of {place}");
        let runtime = self.harness.runtime();
        let hit = runtime.widget_at(element.visible.center()).and_then(|widget| runtime.rect(widget));
        // All that the outer app knows of an embedded one is the widget around it.
        let is_part = |rect: Rect| match self.embeds {
            true => rect.contains_rect(element.visible),
            false => element.rect.inflate(1.0, 1.0).contains_rect(rect),
        };
        let is_in_list = matches!(element.role, Role::ListBoxOption | Role::ListBox | Role::List);
        assert!(
            hit.is_some_and(|rect| is_in_list || is_part(rect)),
            "{hit:?} covers {:?} of {place}",
            element.rect
        );
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        let door = DOORS.into_iter().find(|door| control(&mut self.harness, door).is_some());
        if let Some(door) = door.filter(|_| control(&mut self.harness, label).is_none()) {
            click(&mut self.harness, door);
        }
        click(&mut self.harness, label);
    }

    #[track_caller]
    fn choose(&mut self, picker: &str, option: &str) {
        choose(&mut self.harness, picker, option);
    }
}

fn on_every_device(name: &str, visit: fn(&mut Tour)) {
    let folder = tempfile::tempdir().unwrap();
    for device in Device::ALL.iter().filter(|&&device| device >= Device::SmallPhone) {
        for (rotated, text_scale) in [(false, 1.0), (true, 1.0), (false, 2.0), (true, 2.0)] {
            let size = device.size();
            let (width, height) = if rotated { (size.height, size.width) } else { (size.width, size.height) };
            let mut harness = Harness::new(build(name, &folder.path().join("notes")).size(width, height));
            harness.change_environment(|environment| environment.text_scale = text_scale);
            visit(&mut Tour {
                harness,
                embeds: name == "seven",
                conditions: format!("in {name} at {width}x{height} with text times {text_scale}"),
            });
        }
    }
}

macro_rules! tours {
    ($($demo:ident: $visit:expr,)*) => {
        $(#[test]
        fn $demo() {
            on_every_device(stringify!($demo), $visit);
        })*

        #[test]
        fn every_demo_has_a_tour() {
            assert!(DEMOS.iter().map(|demo| demo.name).eq([$(stringify!($demo)),*]));
        }
    };
}

tours! {
    teaser: tour_teaser,
    notes: tour_notes,
    mail: tour_mail,
    chat: tour_chat,
    music: tour_music,
    settings: tour_settings,
    patterns: tour_patterns,
    seven: tour_seven,
    widgets: tour_widgets,
    counter: |tour| tour.expect(&["Less", "More"]),
}

fn tour_teaser(tour: &mut Tour) {
    tour.expect(&["1", "2", "3", "4", "5", "6", "7", "8", "Message", "Send", "Email", "Clear"]);
}

fn tour_notes(tour: &mut Tour) {
    tour.harness.type_text("x");
    tour.expect(&RIBBON);
    tour.expect(&["Text", "Files"]);
    if tour.harness.find(Role::Button, "Files").is_some() {
        tour.click("Files");
        tour.expect(&[]);
    }
    tour.choose("Files", "Scripts.txt");
    tour.expect(&["Cancel", "Discard", "Save"]);
    tour.click("Discard");
    tour.click("Save as");
    tour.expect(&["File name or path", "Cancel", "Save as"]);
}

fn tour_mail(tour: &mut Tour) {
    tour.expect(&["Folders", "Write", "Search", "Messages"]);
    tour.choose("Folders", "Starred");
    tour.click("Messages");
    tour.expect(&["Reply", "Unstar", "Archive", "Delete"]);
    tour.click("Reply");
    tour.expect(&["To", "Subject", "Message", "Later", "Send"]);
}

fn tour_chat(tour: &mut Tour) {
    tour.expect(&["Messages", "Message", "Send", "Send a picture"]);
    if control(&mut tour.harness, "Back").is_some() {
        tour.click("Back");
    }
    tour.expect(&["Conversations"]);
}

fn tour_music(tour: &mut Tour) {
    tour.expect(&["Previous", "Play", "Next", "Tracks", "File", "View", "Playback"]);
    tour.harness.press(Key::Char('2').ctrl());
    tour.expect(&["Amber Bridges"]);
}

fn tour_seven(tour: &mut Tour) {
    let tasks: [(&str, &[&str]); 7] = [
        ("Counter", &["Value", "Count"]),
        ("Temperature", &["Celsius", "Fahrenheit"]),
        ("Flights", &["Kind of flight", "Start", "Book"]),
        ("Timer", &["Duration", "Reset"]),
        ("CRUD", &["Filter", "People", "Name", "Surname", "Create"]),
        ("Circles", &["Drawing"]),
        ("Cells", &[]),
    ];
    for (task, controls) in tasks {
        tour.choose("Task", task);
        if task != "Cells" {
            tour.expect(controls);
        }
    }
    assert!(tour.harness.get(Role::Grid, "Sheet").visible.size().min_side() >= 100.0, "{}", tour.conditions);
}

fn tour_settings(tour: &mut Tour) {
    for (picker, language) in [("Language", "English"), ("Language", "Deutsch"), ("Sprache", "العربية")]
    {
        tour.choose(picker, language);
        let labels: Vec<_> =
            tour.harness.elements().into_iter().filter(is_control).map(|element| element.label).collect();
        assert_eq!(labels.len(), 20, "18 fields, the language and the reset button: {labels:?}");
        tour.expect(&labels.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

fn tour_patterns(tour: &mut Tour) {
    for pattern in PATTERNS {
        tour.choose("Pattern", pattern.name);
        tour.expect(&["Pattern", "Widgets", "Width", "Strategy", "Notation"]);
    }
}

fn tour_widgets(tour: &mut Tour) {
    let buttons =
        ["Primary", "Plain", "Danger", "Quiet", "With icon", "Icon only", "Menu", "Tooltip", "Dialog"];
    let pages: [(&str, &[&str]); 6] = [
        ("Controls", &["Checkbox", "Switch", "Needs the switch", "Large", "Fruit", "Amount", "Work a while"]),
        ("Text", &["One line", "Read-only", "Many lines"]),
        ("Lists", &["Rows"]),
        ("Pictures", &["Waves"]),
        ("Controls", &buttons),
        ("Controls", &["Reply", "Archive", "Search", "Rotate", "Home", "Send"]),
    ];
    for (page, controls) in pages {
        tour.choose("Pages", page);
        tour.expect(controls);
    }
    tour.click("Dialog");
    tour.expect(&["No", "Yes"]);
}
