//! The classic exact algorithms: the interface that the matcher needs. Every build is refused.

use super::drawing::Canvas;
use super::pattern::Pattern;
use crate::error::{ErrorKind, Result};
use crate::hits::Sink;
use crate::mem::{Buffer, Image, ImagePlan, Sections, Size};

/// Its sections are numbered from `PatternPlan::END`.
pub(super) struct TextbookPlan;

impl TextbookPlan {
    pub(super) const SECTIONS: usize = 0;
    pub(super) fn new(_given: &Pattern<'_>, _image: &mut ImagePlan) -> Result<Self> {
        Err(ErrorKind::NotBuiltIn.into())
    }
    pub(super) fn scratch_size(&self) -> usize {
        0
    }
    pub(super) fn write(
        &self,
        _pattern: &Pattern<'_>,
        _sections: &mut Sections<'_>,
        _scratch: Buffer<'_>,
    ) -> Result<()> {
        Err(ErrorKind::NotBuiltIn.into())
    }
}

#[derive(Debug)]
pub(super) struct Textbook<'a>(&'a ());

impl<'a> Textbook<'a> {
    pub(super) fn open(_image: &Image<'a>, _pattern: &Pattern<'_>) -> Result<Self> {
        Err(ErrorKind::NotBuiltIn.into())
    }
    pub(super) fn state_size(&self, _pattern: &Pattern<'_>) -> Size {
        Size::exactly(8)
    }
    pub(super) fn draw(&self, _pattern: &Pattern<'_>, _canvas: &mut dyn Canvas) -> Result<()> {
        Err(ErrorKind::NotBuiltIn.into())
    }
}

#[derive(Debug)]
pub(super) struct TextbookSearch<'a>(&'a Textbook<'a>, Pattern<'a>);

impl<'a> TextbookSearch<'a> {
    pub(super) fn new(textbook: &'a Textbook<'a>, pattern: Pattern<'a>) -> Self {
        Self(textbook, pattern)
    }
    pub(super) fn pour(&mut self, _text: &[u8], _state: &mut [u64], _sink: &mut Sink<'_>) {}
}
