//! Pixels in memory: decoded images, and rendered frames.

use std::cell::OnceCell;
use std::fmt;
use std::io::Cursor;
use std::path::Path;
use std::rc::Rc;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageReader, RgbaImage};
use vello_cpu::ImageSource;
use vello_cpu::peniko::{ImageAlphaType, ImageData, ImageFormat};

use super::MAX_SIDE;
use crate::{Affine, Error, Rect};

const MOST_PIXELS: u64 = 128_000_000;
const LARGEST_FILE: u64 = 256 << 20;

/// An RGBA image with 8 bits a channel. Clones share the pixels.
#[derive(Clone)]
pub struct Picture {
    pub(super) data: ImageData,
    /// The CPU renderer's premultiplied copy, made when it is first drawn.
    premultiplied: Rc<OnceCell<ImageSource>>,
    /// It at half its size, made when it is first drawn that small.
    half: Rc<OnceCell<Picture>>,
}

impl Picture {
    /// Decodes a PNG or JPEG file's bytes, and turns it upright as its EXIF says. One with a side over 4,096 pixels is
    /// scaled down to that.
    ///
    /// # Errors
    /// If the bytes are not a whole PNG or JPEG image, or it has over 128 million pixels. That is told from its header.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let failure = |error: image::ImageError| Error::Picture(error.to_string());
        let reader = ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .map_err(|error| failure(error.into()))?;
        let mut decoder = reader.into_decoder().map_err(failure)?;
        let (width, height) = decoder.dimensions();
        if u64::from(width) * u64::from(height) > MOST_PIXELS || decoder.total_bytes() > 4 * MOST_PIXELS {
            return Err(Error::Picture(format!(
                "{width}x{height} is over the limit of 128 million pixels, or of 512 MB"
            )));
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(failure)?;
        let limit = MAX_SIDE / 2;
        if image.width().max(image.height()) > limit {
            image = image.thumbnail(limit, limit);
        }
        image.apply_orientation(orientation);
        let image = image.into_rgba8();
        Self::from_rgba(image.width(), image.height(), image.into_raw())
    }

    /// Reads a PNG or JPEG file, as [`decode`](Self::decode) does.
    ///
    /// # Errors
    /// As for `decode`, or if it is no plain file, cannot be read, or is over 256 MB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        // Reading a pipe or a device might never end.
        let bytes = path.metadata().and_then(|facts| match facts.is_file() && facts.len() <= LARGEST_FILE {
            true => std::fs::read(path),
            false => Err(std::io::Error::other("it is not a file of at most 256 MB")),
        });
        let bytes = bytes.map_err(|source| Error::File { path: path.to_owned(), source })?;
        Self::decode(&bytes).map_err(|error| match error {
            Error::Picture(cause) => Error::Picture(format!("{}: {cause}", path.display())),
            other => other,
        })
    }

    /// Takes rows of red, green, blue and alpha bytes, not premultiplied.
    ///
    /// # Errors
    /// If a side is 0 or over 8,192, or the number of bytes does not match.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self, Error> {
        if ![width, height].iter().all(|side| (1..=MAX_SIDE).contains(side)) {
            return Err(Error::Picture(format!("{width}x{height} is not within 1 to {MAX_SIDE} a side")));
        }
        let needed = width as usize * height as usize * 4;
        if rgba.len() != needed {
            return Err(Error::Picture(format!("{width}x{height} needs {needed} bytes, not {}", rgba.len())));
        }
        Ok(Self::new(width, height, rgba))
    }

    pub(super) fn new(width: u32, height: u32, rgba: Vec<u8>) -> Self {
        let (format, alpha_type) = (ImageFormat::Rgba8, ImageAlphaType::Alpha);
        let data = ImageData { data: rgba.into(), format, alpha_type, width, height };
        Self { data, premultiplied: Rc::default(), half: Rc::default() }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.data.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.data.height
    }

    /// All pixels, row by row, four bytes each.
    pub fn rgba(&self) -> &[u8] {
        self.data.data.data()
    }

    /// One pixel, if it is in the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let index = y as usize * self.width() as usize + x as usize;
        self.rgba().as_chunks().0.get(index).copied().filter(|_| x < self.width())
    }

    /// Writes a PNG file.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let image = RgbaImage::from_raw(self.width(), self.height(), self.rgba().to_vec());
        image
            .unwrap_or_default()
            .save_with_format(path, image::ImageFormat::Png)
            .map_err(|error| Error::File { path: path.to_owned(), source: std::io::Error::other(error) })
    }

    /// The smallest of its halvings that still has a pixel for each on screen. A renderer looks at only four pixels for
    /// each that it draws, so any larger one would be aliased, and would fill the GPU's atlas for nothing.
    pub(super) fn reduced_for(&self, rect: Rect, transform: Affine) -> &Self {
        let (zoom, mut picture) = (transform.determinant().abs().sqrt(), self);
        let is_enough = |pixels: u32, length: f64| f64::from(pixels / 2) >= (length * zoom).max(1.0);
        while is_enough(picture.width(), rect.width()) && is_enough(picture.height(), rect.height()) {
            picture = picture.half.get_or_init(|| picture.halved());
        }
        picture
    }

    /// Colours are weighted by their alpha, so that what is transparent does not tint its neighbours.
    fn halved(&self) -> Self {
        let (width, height, pixels) =
            (self.width() as usize, self.height() as usize, self.rgba().as_chunks::<4>().0);
        let mut rgba = Vec::with_capacity(width * height);
        for rows in pixels.chunks_exact(2 * width) {
            for (upper, lower) in rows[..width].chunks_exact(2).zip(rows[width..].chunks_exact(2)) {
                let mut sums = [0_u32; 4];
                for [red, green, blue, alpha] in [upper[0], upper[1], lower[0], lower[1]] {
                    let alpha = u32::from(alpha);
                    sums = [
                        sums[0] + u32::from(red) * alpha,
                        sums[1] + u32::from(green) * alpha,
                        sums[2] + u32::from(blue) * alpha,
                        sums[3] + alpha,
                    ];
                }
                let mean = |sum: u32| ((sum + sums[3] / 2) / sums[3].max(1)) as u8;
                rgba.extend_from_slice(&[
                    mean(sums[0]),
                    mean(sums[1]),
                    mean(sums[2]),
                    ((sums[3] + 2) / 4) as u8,
                ]);
            }
        }
        Self::new(self.width() / 2, self.height() / 2, rgba)
    }

    pub(super) fn premultiplied(&self) -> ImageSource {
        self.premultiplied.get_or_init(|| ImageSource::from_peniko_image_data(&self.data)).clone()
    }

    /// Maps the picture's pixels onto a rectangle.
    pub(super) fn transform_to(&self, rect: Rect) -> Affine {
        let (width, height) = (f64::from(self.width()), f64::from(self.height()));
        Affine::scale_non_uniform(rect.width() / width, rect.height() / height)
            .then_translate(rect.origin().to_vec2())
    }
}

/// A picture equals its clones. Pixels are not compared, so a binding can hold one cheaply.
impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.premultiplied, &other.premultiplied)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({}x{})", self.width(), self.height())
    }
}
