//! A private desktop session, and the windows in it.

use std::ffi::OsString;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use orc_toolkit::{Picture, Rect};
use tempfile::TempDir;

use super::{Reader, wait_for};

const ACCESSIBILITY_SERVICE: &str = "/usr/share/dbus-1/services/org.a11y.Bus.service";
/// How long a process gets to end by itself. Weston at times spins for a minute.
const GRACE: Duration = Duration::from_secs(3);

/// A child process that ends when this is dropped.
pub struct Process(Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let child = command.spawn();
        Self(child.unwrap_or_else(|error| panic!("cannot start {:?}: {error}", command.get_program())))
    }

    /// Starts a server, and waits for the line in which it says where it listens.
    fn serve(command: &mut Command) -> (Self, String) {
        let mut process = Self::start(command.stdout(Stdio::piped()));
        let mut line = String::new();
        BufReader::new(process.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(!line.is_empty(), "{:?} ended before it was ready", command.get_program());
        (process, line.trim().to_owned())
    }

    #[track_caller]
    pub fn assert_running(&mut self) {
        assert_eq!(self.0.try_wait().unwrap(), None, "the process has ended");
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            // Unlike `Child::kill`, this lets a server remove its sockets.
            Command::new("sh").args(["-c", "kill $0", &self.0.id().to_string()]).status().ok();
            let asked = Instant::now();
            while matches!(self.0.try_wait(), Ok(None)) && asked.elapsed() < GRACE {
                std::thread::sleep(Duration::from_millis(5));
            }
            self.0.kill().ok();
            self.0.wait().ok();
        }
    }
}

/// A session that has only the servers that a test adds.
pub struct Desktop {
    /// In the order in which they end.
    servers: Vec<Process>,
    variables: Vec<(&'static str, OsString)>,
    home: TempDir,
}

impl Desktop {
    pub fn bare() -> Self {
        let home = TempDir::new().unwrap();
        let variables = vec![
            ("PATH", std::env::var_os("PATH").unwrap_or_default()),
            ("HOME", home.path().into()),
            ("XDG_RUNTIME_DIR", home.path().into()),
            ("LANG", "C.UTF-8".into()),
            ("GSETTINGS_BACKEND", "memory".into()),
            ("WINIT_X11_SCALE_FACTOR", "1".into()),
        ];
        Self { servers: Vec::new(), variables, home }
    }

    pub fn x11() -> Self {
        let mut desktop = Self::bare();
        let arguments = ["-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp", "-noreset"];
        let (server, display) = Process::serve(desktop.command("Xvfb").args(arguments).stderr(Stdio::null()));
        desktop.servers.push(server);
        desktop.with("DISPLAY", format!(":{display}"))
    }

    pub fn wayland() -> Self {
        Self::bare().with_weston(&["--backend=headless-backend.so", "--use-pixman"])
    }

    /// Weston in a window of an X server, so that `xdotool` gives it keys. Apps know of Weston alone.
    pub fn wayland_with_keys() -> Self {
        // With pixman, Weston 10 can crash when a window's decorations are drawn again for the focus.
        Self::x11().with_weston(&["--backend=x11-backend.so"])
    }

    fn with_weston(self, backend: &[&str]) -> Self {
        let mut desktop = self;
        let config = desktop.home().join("weston.ini");
        fs::write(
            &config,
            "[shell]\npanel-position=none\nstartup-animation=none\nbackground-color=0xff000000\n",
        )
        .unwrap();
        let mut weston = desktop.command("weston");
        weston.args(backend).args(["--width=800", "--height=600"]);
        // `--debug` allows screenshots.
        weston.args([
            "--debug",
            "--idle-time=0",
            "--socket=wayland",
            &format!("--config={}", config.display()),
        ]);
        let mut server = Process::start(weston.stderr(Stdio::null()));
        wait_for("Weston's socket", || {
            server.assert_running();
            std::os::unix::net::UnixStream::connect(desktop.home().join("wayland"))
        });
        desktop.servers.insert(0, server);
        desktop.with("WAYLAND_DISPLAY", "wayland")
    }

    pub fn with(mut self, name: &'static str, value: impl Into<OsString>) -> Self {
        self.variables.push((name, value.into()));
        self
    }

    pub fn without_fonts(self) -> Self {
        let path = self.home().join("fonts.conf");
        fs::write(&path, "<fontconfig/>").unwrap();
        self.with("FONTCONFIG_FILE", path)
    }

    /// Starts a session bus that offers no service, and returns its address.
    pub fn start_bus(&mut self) -> String {
        let home = self.home().display();
        let config = format!(
            "<busconfig><type>session</type><listen>unix:path={home}/bus</listen>\
             <servicedir>{home}</servicedir><policy context='default'>\
             <allow send_destination='*'/><allow receive_sender='*'/><allow own='*'/></policy></busconfig>"
        );
        fs::write(self.home().join("bus.conf"), config).unwrap();
        let mut daemon = self.command("dbus-daemon");
        daemon.args(["--config-file=bus.conf", "--nofork", "--print-address"]).stderr(Stdio::null());
        let (server, address) = Process::serve(&mut daemon);
        self.servers.insert(0, server);
        self.variables.push(("DBUS_SESSION_BUS_ADDRESS", address.clone().into()));
        address
    }

    /// Starts a session bus with the accessibility service, and a screen reader on it.
    pub fn start_reader(&mut self) -> Reader {
        let copied = fs::copy(ACCESSIBILITY_SERVICE, self.home().join("org.a11y.Bus.service"));
        copied.expect("at-spi2-core is installed");
        Reader::connect(&self.start_bus())
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().envs(self.variables.clone()).current_dir(self.home()).stdin(Stdio::null());
        command
    }

    /// Runs a tool to its end, and returns what it printed.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Result<Vec<u8>, String> {
        let output = self.command(program).args(arguments).output();
        let output = output.unwrap_or_else(|error| panic!("cannot start {program}: {error}"));
        let failure = || format!("{program} {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        if output.status.success() { Ok(output.stdout) } else { Err(failure()) }
    }

    pub fn app(&self, name: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_orc-test-app"));
        command.arg(name);
        if self.variables.iter().any(|(name, _)| *name == "WAYLAND_DISPLAY") {
            command.env_remove("DISPLAY");
        }
        command
    }

    /// Starts an app on the X server, and gives its window the keyboard.
    pub fn open(&self, name: &str) -> Window<'_> {
        let mut process = Process::start(&mut self.app(name));
        let pid = process.0.id().to_string();
        let id = wait_for("the window", || {
            process.assert_running();
            self.run("xdotool", &["search", "--all", "--onlyvisible", "--pid", &pid])
        });
        let window = Window { desktop: self, id: String::from_utf8(id).unwrap().trim().to_owned(), process };
        window.focus();
        window
    }
}

/// An app's X11 window, and the user's hands on it.
pub struct Window<'a> {
    desktop: &'a Desktop,
    id: String,
    pub process: Process,
}

impl Window<'_> {
    #[track_caller]
    fn xdotool(&self, arguments: &[&str]) -> String {
        String::from_utf8(self.desktop.run("xdotool", arguments).unwrap()).unwrap().trim_end().to_owned()
    }

    pub fn focus(&self) {
        self.xdotool(&["windowraise", &self.id, "windowfocus", "--sync", &self.id]);
    }

    pub fn title(&self) -> String {
        self.xdotool(&["getwindowname", &self.id])
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.xdotool(&["windowsize", &self.id, &width.to_string(), &height.to_string()]);
    }

    fn point(&self, x: f64, y: f64) {
        self.xdotool(&["mousemove", "--window", &self.id, &x.round().to_string(), &y.round().to_string()]);
    }

    pub fn click(&self, rect: Rect) {
        self.point(rect.center().x, rect.center().y);
        self.xdotool(&["click", "1"]);
    }

    /// Drags from the middle of a rectangle to its left edge.
    pub fn drag_to_start(&self, rect: Rect) {
        self.point(rect.center().x, rect.center().y);
        self.xdotool(&["mousedown", "1"]);
        self.point(rect.x0 + 2.0, rect.center().y);
        self.xdotool(&["mouseup", "1"]);
    }

    pub fn type_text(&self, text: &str) {
        self.xdotool(&["type", "--", text]);
    }

    /// Presses keys by their X11 names, as in `"Home ctrl+shift+Right"`.
    pub fn press(&self, keys: &str) {
        self.xdotool(&["key"].into_iter().chain(keys.split(' ')).collect::<Vec<_>>());
    }

    pub fn screenshot(&self) -> Picture {
        Picture::decode(&self.desktop.run("import", &["-silent", "-window", &self.id, "png24:-"]).unwrap())
            .unwrap()
    }
}
