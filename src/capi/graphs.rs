//! Indexes as graphs.

use core::ffi::c_char;

use super::index::bdr_index;
use super::status::{BDR_OK, bdr_status, status_of};
use super::writers::writing;
use super::{handle, pointers};
use crate::formats::Dot;

/// Gives the number of states, with the start, and of edges of an index that is a graph, as
/// BDR_INDEX_DAWG and _CDAWG are. O(1). Fails with BDR_ERROR_UNSUPPORTED for any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_index_graph_size(
    index: *const bdr_index,
    states: *mut u64,
    edges: *mut u64,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    status_of(|| unsafe {
        let (states, edges) = (pointers::slot(states)?.write(0), pointers::slot(edges)?.write(0));
        let size = handle::get(index)?.graph_size()?;
        (*states, *edges) = (size.states, size.edges);
        Ok(BDR_OK)
    })
}

/// Writes a small index in Graphviz's DOT language. Fails as bdr_index_graph_size does, or with
/// BDR_ERROR_TOO_LARGE if its letters and its runs of letters that can match number more than 1024.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bdr_write_index_dot(
    index: *const bdr_index,
    text: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> bdr_status {
    // SAFETY: the header's pointer rules.
    unsafe { writing(text, capacity, len, || Dot::of_index(handle::get(index)?)) }
}
