//! Pixels in memory: decoded images, and rendered frames.

use std::cell::OnceCell;
use std::fmt;
use std::path::Path;
use std::rc::Rc;

use image::RgbaImage;
use vello_cpu::ImageSource;
use vello_cpu::peniko::{ImageAlphaType, ImageData, ImageFormat};

use super::MAX_SIDE;
use crate::{Affine, Error, Rect};

const LARGEST_FILE: u64 = 256 << 20;

/// An RGBA image with 8 bits a channel. Clones share the pixels.
#[derive(Clone)]
pub struct Picture {
    pub(super) data: ImageData,
    /// The CPU renderer's premultiplied copy, made when it is first drawn.
    premultiplied: Rc<OnceCell<ImageSource>>,
}

impl Picture {
    /// Decodes a PNG or JPEG file's bytes. One with a side over 4,096 pixels is scaled down to that.
    ///
    /// # Errors
    /// If the bytes are not a whole PNG or JPEG image, or would take more than 512 MB.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let mut image = image::load_from_memory(bytes).map_err(|error| Error::Picture(error.to_string()))?;
        let limit = MAX_SIDE / 2;
        if image.width().max(image.height()) > limit {
            image = image.thumbnail(limit, limit);
        }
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
        Self { data, premultiplied: Rc::default() }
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
