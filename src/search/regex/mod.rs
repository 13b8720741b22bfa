//! Regular expressions: the interface that the matcher needs. Every build is refused.

use super::MatcherOptions;
use super::drawing::Canvas;
use super::engine::Plan;
use super::stream::Context;
use crate::error::{ErrorKind, Result};
use crate::hits::Sink;
use crate::mem::{Buffer, Image, Size};

pub(super) struct RegexPlan;

impl RegexPlan {
    pub(super) fn new(_expression: &[u8], _options: &MatcherOptions) -> Result<Self> {
        Err(ErrorKind::NotBuiltIn.into())
    }
}

impl Plan for RegexPlan {
    fn size(&self) -> Result<Size> {
        Err(ErrorKind::NotBuiltIn.into())
    }
    fn write<'a>(&self, _buffer: Buffer<'a>) -> Result<Image<'a>> {
        Err(ErrorKind::NotBuiltIn.into())
    }
}

#[derive(Debug)]
pub(super) struct Regex<'a>(&'a ());

impl<'a> Regex<'a> {
    pub(super) fn open(_image: &Image<'a>, _options: MatcherOptions) -> Result<Self> {
        Err(ErrorKind::NotBuiltIn.into())
    }
    pub(super) fn state_size(&self) -> Size {
        Size::exactly(8)
    }
    /// `Some` if it reports all ends and its length is bounded, so that a stream can use seams.
    pub(super) fn context(&self) -> Option<Context> {
        None
    }
    /// The state of a `RegexStream`, or `Unsupported`.
    pub(super) fn stream_size(&self) -> Result<Size> {
        Err(ErrorKind::NotBuiltIn.into())
    }
    pub(super) fn draw(&self, _canvas: &mut dyn Canvas) -> Result<()> {
        Err(ErrorKind::NotBuiltIn.into())
    }
}

#[derive(Debug)]
pub(super) struct RegexSearch<'a>(&'a Regex<'a>);

impl<'a> RegexSearch<'a> {
    pub(super) fn new(regex: &'a Regex<'a>) -> Self {
        Self(regex)
    }
    pub(super) fn pour(&mut self, _text: &[u8], _state: &mut [u64], _sink: &mut Sink<'_>) {}
}

#[derive(Debug)]
pub(super) struct RegexStream<'a>(&'a Regex<'a>);

impl<'a> RegexStream<'a> {
    pub(super) fn new(regex: &'a Regex<'a>) -> Self {
        Self(regex)
    }
    /// A chunk at `offset` follows or, if `ending`, an empty one that ends the text. A new text may follow that.
    pub(super) fn begin(&mut self, _offset: u64, _ending: bool) {}
    pub(super) fn pour(&mut self, _chunk: &[u8], _state: &mut [u64], _sink: &mut Sink<'_>) {}
}
