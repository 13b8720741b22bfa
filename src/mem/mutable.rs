//! The image of an object that takes insertions. It has its final layout from the start.

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::{Buffer, Image, ImagePlan, ImageWriter, Sections, Slot};
use crate::error::Result;

/// An image without its checksum, in memory that is borrowed or owned.
#[derive(Debug)]
pub(crate) struct MutableImage<'a> {
    bytes: NonNull<[u8]>,
    buffer: PhantomData<&'a mut [u8]>,
    #[cfg(feature = "alloc")]
    owner: Option<super::Allocation>,
}

// SAFETY: the bytes are borrowed uniquely, or owned.
unsafe impl Send for MutableImage<'_> {}
// SAFETY: as above; writing needs `&mut`.
unsafe impl Sync for MutableImage<'_> {}

impl<'a> MutableImage<'a> {
    /// The sections start as zeros.
    pub(crate) fn new(plan: &ImagePlan, buffer: Buffer<'a>) -> Result<Self> {
        Ok(Self {
            bytes: plan.write(buffer)?.0.bytes.into(),
            buffer: PhantomData,
            #[cfg(feature = "alloc")]
            owner: None,
        })
    }

    /// The sections, for writing.
    pub(crate) fn sections(&mut self) -> Sections<'_> {
        // SAFETY: the bytes are ours alone, and initialised.
        Sections { rest: unsafe { self.bytes.as_mut() }, taken: 0 }
    }

    /// One section, for reading.
    pub(crate) fn section<T: bytemuck::Pod>(&self, slot: Slot<T>) -> &[T] {
        // SAFETY: as above.
        let bytes = unsafe { self.bytes.as_ref() };
        bytemuck::cast_slice(&bytes[slot.offset..][..slot.len * size_of::<T>()])
    }

    /// The image, for what writes those of a build.
    #[cfg(feature = "indexes")]
    pub(crate) fn writer(&mut self) -> ImageWriter<'_> {
        ImageWriter { bytes: self.sections().rest }
    }

    /// The image as it stands. Its checksum is wrong, so its bytes must not reach the user.
    pub(crate) fn unsealed(&self) -> Image<'_> {
        // SAFETY: as above.
        Image::borrowing(unsafe { self.bytes.as_ref() })
    }

    /// Writes the checksum.
    pub(crate) fn seal(mut self) -> Image<'a> {
        // SAFETY: as above. Owned bytes last as long as the image, which takes over their owner.
        let image = ImageWriter { bytes: unsafe { self.bytes.as_mut() } }.seal();
        #[cfg(feature = "alloc")]
        let image = image.owned_by(self.owner);
        image
    }
}

#[cfg(feature = "alloc")]
impl MutableImage<'static> {
    /// [`new`](Self::new), on the heap.
    pub(crate) fn owned(plan: &ImagePlan) -> Result<Self> {
        let mut owner = super::Allocation::new(plan.size()?)?;
        let bytes = MutableImage::new(plan, (&mut owner).into())?.bytes;
        Ok(Self { bytes, buffer: PhantomData, owner: Some(owner) })
    }
}
