use crate::{Access, Cx, Icon, Measure, Painter, Picture, Rect, Role, Size, Widget};

/// The side of the placeholder, and the least longer side of any image.
const SMALL: f64 = 48.0;

/// A picture that keeps its aspect, as large as fits in the middle of its rectangle.
///
/// It prefers one logical pixel for each of its own.
#[derive(Clone, Debug)]
pub struct Image {
    picture: Option<Picture>,
    description: String,
}

impl Image {
    /// An image, with a description for those who cannot see it.
    pub fn new(picture: Picture, description: impl Into<String>) -> Self {
        Self { picture: Some(picture), description: description.into() }
    }

    /// An image from the bytes of a PNG or JPEG file. If they are corrupt, that is logged and a
    /// placeholder shows. Use [`Picture::decode`] to get the error.
    pub fn decode(bytes: &[u8], description: impl Into<String>) -> Self {
        let description = description.into();
        let picture = Picture::decode(bytes).inspect_err(|error| log::warn!("{description}: {error}"));
        Self { picture: picture.ok(), description }
    }

    /// Changes the picture.
    pub fn set_picture(&mut self, picture: Picture) {
        self.picture = Some(picture);
    }

    fn size(&self) -> Size {
        let size = |picture: &Picture| Size::new(picture.width().into(), picture.height().into());
        self.picture.as_ref().map_or(Size::new(SMALL, SMALL), size)
    }
}

impl Widget for Image {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        let size = self.size();
        let least = size * (SMALL / size.max_side()).min(1.0);
        Measure::new((least.width, size.width), (least.height, size.height)).weight(0.05)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, size) = (painter.bounds(), self.size());
        let zoom = (bounds.width() / size.width).min(bounds.height() / size.height);
        let rect = painter.snap(Rect::from_center_size(bounds.center(), size * zoom));
        if let Some(picture) = &self.picture {
            return painter.picture(picture, rect);
        }
        painter.panel(rect, painter.theme().radius, painter.theme().control);
        let icon = Rect::from_center_size(rect.center(), rect.size() / 2.0);
        painter.icon(Icon::CLOSE, icon, painter.theme().muted);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Image);
        access.set_label(self.description.as_str());
    }
}
