//! No text and no number makes the crate panic or answer with nonsense.

use fastrand::Rng;
use orc_layout::{Extent, Kind, Layout, Measure, NodeId, Shape, Solver, Viewport};

use crate::support::options::maybe_decorated;
use crate::support::shrink::assert_holds;
use crate::support::{check_sound, for_seeds, parsed, random};

const FRAGMENTS: &str = "( ) ( ) , , = == <= >= .. . : + - * # \n \r \r\n let require prefer and or cost window \
    Row Column HorizontalFlow VerticalFlow Grid Pivot Either FlowAround Free row width height gap next optional \
    overflow true columns column_span row_span balance near left center_x a b w1 c2 c3 größe 保存 \
    0 1 2 .5 1e9 1e-9 1e999 80px 1,5 4294967296 nan \u{FEFF} \u{A0} \u{2028} \u{301} \0 \" < 💥";

fn fragment(rng: &mut Rng) -> &'static str {
    rng.choice(FRAGMENTS.split(' ').collect::<Vec<_>>()).unwrap()
}

/// A file is refused with a place in it, or it is a layout that the solver takes and that prints faithfully.
fn check_file(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    match Layout::from_bytes(bytes) {
        Ok(layout) => {
            assert_eq!(parsed(&layout.to_string()), layout, "{text}");
            Solver::new(layout).unwrap();
        }
        Err(error) => {
            let rendered = error.render("file", bytes);
            assert!(rendered.lines().nth(2).is_some_and(|line| line.ends_with('^')), "{rendered}\n{text}");
        }
    }
}

/// Words and numbers, and each other character alone.
fn pieces(text: &str) -> Vec<&[u8]> {
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    text.as_bytes().chunk_by(|a, b| in_word(a) && in_word(b)).collect()
}

#[test]
fn mutated_files_are_read_or_refused() {
    for_seeds(1000, |rng| {
        let (widgets, rules) = (rng.usize(1..8), rng.usize(..3));
        let layout = random::layout(rng, widgets, rules);
        let text = maybe_decorated(rng, layout).to_string();
        let original = pieces(&text);
        let names: Vec<_> =
            original.iter().filter(|piece| matches!(piece, [b'c' | b'w', b'0'..=b'9', ..])).collect();
        for _ in 0..10 {
            let mut mutant = original.clone();
            for _ in 0..rng.u8(1..4) {
                let (at, other) = (rng.usize(..mutant.len()), rng.usize(..original.len()));
                match rng.u8(..7) {
                    0 => mutant[at] = b"",
                    1 => mutant[at] = fragment(rng).as_bytes(),
                    2 => mutant.insert(at, fragment(rng).as_bytes()),
                    3 => mutant.truncate(at + 1),
                    4 => _ = mutant.splice(at..at, original[other..].iter().copied().take(rng.usize(1..30))),
                    // One name for another makes cycles, repeats and odd places.
                    _ => {
                        let spot = mutant[at..].iter_mut().find(|piece| names.contains(&&**piece));
                        spot.into_iter().for_each(|piece| *piece = rng.choice(&names).unwrap());
                    }
                }
            }
            let mut bytes = mutant.concat();
            if rng.u8(..10) == 0 {
                bytes = String::from_utf8_lossy(&bytes).encode_utf16().flat_map(u16::to_le_bytes).collect();
            }
            if rng.u8(..10) == 0 {
                bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
            }
            check_file(&bytes);
        }
    });
}

#[test]
fn random_files_are_read_or_refused() {
    for_seeds(3000, |rng| {
        let separator = rng.choice(["", " "]).unwrap();
        check_file(
            (0..rng.usize(..12)).map(|_| fragment(rng)).collect::<Vec<_>>().join(separator).as_bytes(),
        );
        let mark: &[u8] =
            rng.choice([&b""[..], b"\xFF\xFE", b"\xFE\xFF", b"\xFF\xFE\0\0", b"\xEF\xBB\xBF"]).unwrap();
        check_file(&[mark, &(0..rng.usize(..20)).map(|_| rng.u8(..)).collect::<Vec<_>>()].concat());
    });
}

const EXTREMES: [f64; 10] = [0.0, 5e-324, 1e-9, 1e-3, 1.0, 33.3, 1e5, 1e7, 1e9, 1e15];

/// The layout with as many of its numbers made extreme as leave it sound.
fn with_extremes(rng: &mut Rng, layout: &Layout) -> Layout {
    let text = layout.to_string();
    let mut pieces: Vec<_> = pieces(&text).into_iter().map(|piece| String::from_utf8_lossy(piece)).collect();
    // Backwards, so that a max grows before its preferred size does.
    for index in (0..pieces.len()).rev() {
        if pieces[index].parse::<u32>().is_ok() && rng.bool() {
            let old = std::mem::replace(&mut pieces[index], rng.choice(EXTREMES).unwrap().to_string().into());
            if Layout::parse(&pieces.concat()).is_err() {
                pieces[index] = old;
            }
        }
    }
    parsed(&pieces.concat())
}

fn any_number(rng: &mut Rng) -> f64 {
    let unsound = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, f64::MAX];
    if rng.u8(..4) == 0 { rng.choice(unsound) } else { rng.choice(EXTREMES) }.unwrap()
}

#[test]
fn extreme_numbers_get_a_sound_answer() {
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(1..8), rng.usize(..3));
        let plain = random::layout(rng, widgets, rules);
        let plain = maybe_decorated(rng, plain);
        assert_holds(&with_extremes(rng, &plain), |layout| {
            let rng = &mut rng.clone();
            let mut solver = Solver::new(layout.clone()).unwrap();
            (0..4).try_for_each(|_| {
                let [width, height] = [(); 2].map(|()| match rng.u8(..8) {
                    0 => Extent::Auto,
                    1 => Extent::AtLeast(any_number(rng)),
                    _ => Extent::Fixed(any_number(rng)),
                });
                let viewport = Viewport::new(width, height).right_to_left(rng.bool()).snap(any_number(rng));
                check_sound(layout, solver.solve(viewport))
                    .map_err(|fault| format!("in {viewport:?}, {fault}"))
            })
        });
    });
}

#[test]
fn unsound_measures_and_shapes_get_a_sound_answer() {
    for_seeds(150, |rng| {
        let widgets = rng.usize(1..8);
        let mut layout = random::layout(rng, widgets, 0);
        let leaves: Vec<_> = layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget)).collect();
        for (&node, option) in leaves.iter().flat_map(|node| [(node, "width"), (node, "height")]) {
            layout.unset(node, option).unwrap();
        }
        let mut solver = Solver::new(layout.clone()).unwrap();
        for node in leaves {
            let [a, b, c, d, e, f, g, h, i] = [(); 9].map(|()| any_number(rng));
            let measure = Measure::new((a, b, c), (d, e)).baseline(f).weight(g).grow_x(h);
            solver.set_measure(node, if rng.bool() { measure.wrap(i) } else { measure });
        }
        let size = random::size(rng, widgets);
        let mut shapes = |_: NodeId, _: f64| Shape::new(any_number(rng), any_number(rng));
        assert_eq!(
            check_sound(&layout, solver.solve_with(size, &mut shapes)),
            Ok(()),
            "at {size:?}\n{layout}"
        );
    });
}
