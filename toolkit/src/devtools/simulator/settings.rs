//! What the user has chosen in the simulator.

use std::collections::BTreeSet;

use super::Device;
use super::frame::Frame;
use crate::Size;

/// The least and the greatest side of the free size.
pub(super) const FREE_SIDES: (f64, f64) = (48.0, 4096.0);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// The one that takes input.
    pub device: Device,
    /// All that are on show, when they are side by side.
    pub together: Option<BTreeSet<Device>>,
    pub rotated: BTreeSet<Device>,
    pub free_size: Size,
    /// `None` is the scale of the simulator's own window.
    pub scale: Option<f64>,
    pub text_scale: f64,
    pub right_to_left: bool,
    pub keyboard: bool,
}

impl Settings {
    pub fn new(device: Device) -> Self {
        Self {
            device,
            together: None,
            rotated: BTreeSet::new(),
            free_size: Device::Free.size(),
            scale: None,
            text_scale: 1.0,
            right_to_left: false,
            keyboard: false,
        }
    }

    pub fn shows(&self, device: Device) -> bool {
        self.together.as_ref().map_or(self.device == device, |all| all.contains(&device))
    }

    pub fn frame(&self, device: Device) -> Frame {
        let (size, rotated) = (device.size(), self.rotated.contains(&device));
        let size = match device {
            Device::Free => self.free_size,
            _ if rotated => Size::new(size.height, size.width),
            _ => size,
        };
        Frame::new(device, rotated, size)
    }

    pub fn set_device(&mut self, device: Device) {
        self.device = device;
        self.together.iter_mut().for_each(|all| _ = all.insert(device));
    }

    /// Goes to a device. Side by side, it joins the others or leaves them.
    pub fn pick(&mut self, device: Device) {
        match &mut self.together {
            Some(all) if all.len() > 1 && all.contains(&device) => {
                all.remove(&device);
                self.device = all.get(&self.device).or(all.first()).copied().unwrap_or(device);
            }
            _ => self.set_device(device),
        }
    }

    pub fn set_side_by_side(&mut self, on: bool) {
        self.together = on.then(|| [Device::Phone, Device::Tablet, Device::Laptop, self.device].into());
    }

    pub fn rotate(&mut self) {
        if self.device == Device::Free {
            self.free_size = Size::new(self.free_size.height, self.free_size.width);
        } else if !self.rotated.remove(&self.device) {
            self.rotated.insert(self.device);
        }
    }

    pub fn resize(&mut self, size: Size) {
        let (least, most) = FREE_SIDES;
        let side = |length: f64| if length.is_nan() { least } else { length.round().clamp(least, most) };
        self.free_size = Size::new(side(size.width), side(size.height));
        self.set_device(Device::Free);
    }
}
