//! Photos, and scenes that are too much for a GPU's buffers, on both renderers.

use image::ImageEncoder;
use image::codecs::jpeg::JpegEncoder;
use orc_toolkit::kurbo::BezPath;
use orc_toolkit::prelude::*;
use orc_toolkit::{Color, GpuRenderer, Harness, Painter, Picture, Rect};

fn on_both(
    gpu: &mut GpuRenderer,
    size: (u32, u32),
    draw: impl FnMut(&mut Painter) + 'static,
) -> [Picture; 2] {
    let mut harness =
        Harness::new(App::new("Photos", (), |_| Canvas::new("Photos", draw)).size(size.0, size.1));
    [harness.screenshot(), gpu.render(&harness.runtime().scene()).unwrap()]
}

fn is_near(picture: &Picture, (x, y): (u32, u32), expected: [u8; 3]) -> bool {
    picture
        .pixel(x, y)
        .unwrap()
        .into_iter()
        .zip(expected)
        .all(|(seen, expected)| seen.abs_diff(expected) <= 12)
}

/// 64 by 32, red on the left and blue on the right, with an EXIF orientation.
fn jpeg(orientation: u8) -> Vec<u8> {
    let exif =
        [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[orientation, 0, 0, 0, 0, 0, 0, 0]].concat();
    let pixels: Vec<u8> =
        (0..64 * 32).flat_map(|at| if at % 64 < 32 { [255, 0, 0] } else { [0, 0, 255] }).collect();
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut bytes, 95);
    encoder.set_exif_metadata(exif).unwrap();
    encoder.write_image(&pixels, 64, 32, image::ExtendedColorType::Rgb8).unwrap();
    bytes
}

#[test]
fn a_picture_with_too_many_pixels_is_refused_by_its_header() {
    let mut bytes = jpeg(1);
    let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    bytes[frame + 5..frame + 9].copy_from_slice(&[12_000_u16.to_be_bytes(); 2].concat());
    let error = Picture::decode(&bytes).unwrap_err().to_string();
    assert!(error.contains("12000x12000 is over the limit"), "{error}");
}

#[test]
fn photos_are_upright_smooth_and_all_there() {
    let mut gpu = GpuRenderer::new().expect("a GPU, or mesa-vulkan-drivers");
    let turned = Picture::decode(&jpeg(6)).unwrap();
    assert_eq!((turned.width(), turned.height()), (32, 64));
    for picture in on_both(&mut gpu, (32, 64), move |painter| painter.picture(&turned, painter.bounds())) {
        assert!(is_near(&picture, (16, 8), [255, 0, 0]) && is_near(&picture, (16, 56), [0, 0, 255]));
    }

    // Six of 12 megapixels, whose stripes of one pixel average to grey.
    let stripes = [[0, 0, 0, 255], [255; 4]].concat().repeat(2000 * 3000);
    let photos = [(); 6].map(|()| Picture::from_rgba(4000, 3000, stripes.clone()).unwrap());
    let draw = |width: f64| {
        let photos = photos.clone();
        move |painter: &mut Painter| {
            for (index, photo) in (0..).zip(&photos) {
                let cell = Rect::from_origin_size((50.0 * f64::from(index), 0.0), (50.0, 40.0));
                painter
                    .clipped(cell, |painter| painter.picture(photo, cell.with_size((width, 0.75 * width))));
            }
        }
    };
    for picture in on_both(&mut gpu, (300, 40), draw(57.0)) {
        assert_eq!(
            (0..300).find(|&x| !is_near(&picture, (x, 20), [128; 3])),
            None,
            "a photo drawn small is aliased or missing"
        );
    }
    for picture in on_both(&mut gpu, (300, 40), draw(4000.0)) {
        assert_eq!(
            (0..6).find(|index| !is_near(&picture, (50 * index + 10, 20), [0; 3])),
            None,
            "a photo at full size is missing"
        );
    }
}

#[test]
fn a_scene_that_overflows_the_gpus_buffers_is_still_drawn() {
    let mut gpu = GpuRenderer::new().expect("a GPU, or mesa-vulkan-drivers");
    on_both(&mut gpu, (1024, 1024), |painter| painter.fill(painter.bounds(), Color::WHITE));
    // Each path takes a tile for every 16 by 16 pixels of its box, and vello has two million.
    let draw = |painter: &mut Painter| {
        let thin = BezPath::from_svg("M0 0L1024 1024L1024 1020z").unwrap();
        (0..600).for_each(|_| painter.fill(thin.clone(), Color::BLACK));
        painter.fill(Rect::new(0.0, 900.0, 100.0, 1000.0), Color::from_rgb8(255, 0, 0));
    };
    assert!(on_both(&mut gpu, (1024, 1024), draw).iter().all(|picture| is_near(
        picture,
        (50, 950),
        [255, 0, 0]
    )));
}
