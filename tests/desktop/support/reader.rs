//! A small AT-SPI client, which sees an app as a screen reader does.

use atspi_common::{CoordType, Role, State, StateSet};
use orc_toolkit::Rect;
use pollster::block_on;
use serde::Serialize;
use serde::de::DeserializeOwned;
use zbus::Connection;
use zbus::zvariant::{OwnedObjectPath, OwnedValue, Type, Value};

use super::wait_for;

const PROPERTIES: &str = "org.freedesktop.DBus.Properties";
const ACCESSIBLE: &str = "org.a11y.atspi.Accessible";
const TEXT: &str = "org.a11y.atspi.Text";
const VALUE: &str = "org.a11y.atspi.Value";

/// A bus name and a path.
type Object = (String, OwnedObjectPath);

fn object(name: &str, path: &str) -> Object {
    (name.to_owned(), path.try_into().unwrap())
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    object: Object,
    pub role: &'static str,
    pub name: String,
    pub rect: Rect,
    pub checked: bool,
    pub focused: bool,
    pub enabled: bool,
}

/// The nodes of all apps, in reading order.
#[derive(Debug, PartialEq)]
pub struct Tree(pub Vec<Node>);

impl Tree {
    pub fn find(&self, role: &str, name: &str) -> Option<&Node> {
        self.0.iter().find(|node| node.role == role && node.name == name)
    }

    #[track_caller]
    pub fn get(&self, role: &str, name: &str) -> &Node {
        self.find(role, name).unwrap_or_else(|| panic!("there is no {role} {name:?} in {self:#?}"))
    }
}

/// A connection to the accessibility bus, and one to the session bus.
pub struct Reader(Connection, Option<Connection>);

impl Reader {
    /// Says on a session bus that a screen reader is running, and joins the accessibility bus.
    pub(super) fn connect(session: &str) -> Self {
        let open = |address: &str| {
            Self(block_on(zbus::connection::Builder::address(address).unwrap().build()).unwrap(), None)
        };
        let session = open(session);
        let address = session.call::<String>(
            &object("org.a11y.Bus", "/org/a11y/bus"),
            "org.a11y.Bus",
            "GetAddress",
            &(),
        );
        let reader = Self(open(&address.unwrap()).0, Some(session.0));
        reader.set_running(true);
        reader
    }

    /// Tells the apps that a screen reader has come or gone.
    pub fn set_running(&self, is_running: bool) {
        let (session, bus) = (Self(self.1.clone().unwrap(), None), object("org.a11y.Bus", "/org/a11y/bus"));
        for name in ["IsEnabled", "ScreenReaderEnabled"] {
            session
                .call::<()>(&bus, PROPERTIES, "Set", &("org.a11y.Status", name, Value::from(is_running)))
                .unwrap();
        }
    }

    fn call<R: DeserializeOwned + Type>(
        &self,
        (name, path): &Object,
        interface: &str,
        method: &str,
        body: &(impl Serialize + Type),
    ) -> zbus::Result<R> {
        block_on(self.0.call_method(Some(name.as_str()), path, Some(interface), method, body))?
            .body()
            .deserialize()
    }

    fn property<T>(&self, object: &Object, interface: &str, name: &str) -> zbus::Result<T>
    where
        T: TryFrom<OwnedValue, Error = zbus::zvariant::Error>,
    {
        Ok(self.call::<OwnedValue>(object, PROPERTIES, "Get", &(interface, name))?.try_into()?)
    }

    fn read(&self) -> zbus::Result<Tree> {
        let children = |parent: &Object| self.call::<Vec<Object>>(parent, ACCESSIBLE, "GetChildren", &());
        let mut pending = Vec::new();
        for app in children(&object("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"))? {
            pending.extend(children(&app)?);
        }
        let mut nodes = Vec::new();
        while let Some(object) = pending.pop() {
            pending.extend(children(&object)?.into_iter().rev());
            let (x, y, width, height): (i32, i32, i32, i32) =
                self.call(&object, "org.a11y.atspi.Component", "GetExtents", &CoordType::Window)?;
            let states: StateSet = self.call(&object, ACCESSIBLE, "GetState", &())?;
            nodes.push(Node {
                role: self.call::<Role>(&object, ACCESSIBLE, "GetRole", &())?.name(),
                name: self.property(&object, ACCESSIBLE, "Name")?,
                rect: Rect::new(x.into(), y.into(), (x + width).into(), (y + height).into()),
                checked: states.contains(State::Checked),
                focused: states.contains(State::Focused),
                enabled: states.contains(State::Sensitive),
                object,
            });
        }
        Ok(Tree(nodes))
    }

    /// Waits for a tree that meets a condition, and that is no mix of two frames or part of an animation.
    #[track_caller]
    pub fn wait_until(&self, what: &str, condition: impl Fn(&Tree) -> bool) -> Tree {
        wait_for(what, || match self.read() {
            Ok(tree) if condition(&tree) && self.read().is_ok_and(|again| again == tree) => Ok(tree),
            other => Err(other),
        })
    }

    #[track_caller]
    pub fn wait_for_node(&self, role: &str, name: &str) -> Tree {
        self.wait_until(&format!("the {role} {name:?}"), |tree| tree.find(role, name).is_some())
    }

    pub fn activate(&self, node: &Node) {
        assert!(self.call::<bool>(&node.object, "org.a11y.atspi.Action", "DoAction", &0).unwrap());
    }

    pub fn text(&self, node: &Node) -> String {
        self.call(&node.object, TEXT, "GetText", &(0, -1)).unwrap()
    }

    pub fn caret(&self, node: &Node) -> i32 {
        self.property(&node.object, TEXT, "CaretOffset").unwrap()
    }

    pub fn selection(&self, node: &Node) -> (i32, i32) {
        self.call(&node.object, TEXT, "GetSelection", &0).unwrap()
    }

    pub fn value(&self, node: &Node) -> f64 {
        self.property(&node.object, VALUE, "CurrentValue").unwrap()
    }

    pub fn set_value(&self, node: &Node, value: f64) {
        self.call(&node.object, PROPERTIES, "Set", &(VALUE, "CurrentValue", Value::from(value))).unwrap()
    }
}
