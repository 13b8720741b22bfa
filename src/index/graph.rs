//! What the indexes that are graphs have in common: they can be measured, and drawn.

use super::Index;
use super::catalog::Catalog;
use super::structure::Answers;
use crate::error::{ErrorKind, Result};
use crate::search::drawing::Canvas;

/// The labels of a graph can add up to the square of its text, and Graphviz lays out no more than this.
const LONGEST_DRAWN: u64 = 1024;

/// How large an index is as a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphSize {
    /// The states, with the start.
    pub states: u64,
    /// The edges, without suffix links.
    pub edges: u64,
}

/// A kind of index offers this through `Listing::graph`.
pub(super) trait Graph {
    fn size(&self) -> GraphSize;

    /// `spell` gives the byte to show for a letter of the text.
    fn draw(&self, catalog: &Catalog<'_>, spell: &dyn Fn(u32) -> u8, canvas: &mut dyn Canvas);
}

impl Index<'_> {
    /// The states and edges of an index that is a graph, or [`ErrorKind::Unsupported`].
    pub fn graph_size(&self) -> Result<GraphSize> {
        Ok(self.graph()?.size())
    }

    pub(crate) fn draw(&self, canvas: &mut dyn Canvas) -> Result<()> {
        let (graph, catalog) = (self.graph()?, &self.catalog);
        if catalog.text_len > LONGEST_DRAWN {
            return Err(ErrorKind::TooLarge.into());
        }
        // Upper case comes first, and T before U.
        let spell = |letter: u32| {
            let byte = catalog.codes().iter().position(|&code| u32::from(code) == letter);
            byte.filter(|_| letter < catalog.letters).map_or(b'$', |byte| byte as u8)
        };
        graph.draw(catalog, &spell, canvas);
        Ok(())
    }

    fn graph(&self) -> Result<&dyn Graph> {
        let graph = match self.structure.answers() {
            Answers::Fm(_) => None,
            #[cfg(feature = "indexes")]
            Answers::Listing(index) => index.graph(),
            #[cfg(feature = "indexes")]
            Answers::Dynamic(_) => None,
        };
        graph.ok_or(ErrorKind::Unsupported.into())
    }
}
