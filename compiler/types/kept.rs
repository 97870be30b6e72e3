//! The memory that nodes point to. It is borrowed for `'static`, which keeps nodes `Copy`, and lasts as long as the
//! process unless the pool is cut back.

use std::alloc::{Layout, dealloc};
use std::cell::RefCell;

thread_local! {
    /// What has been kept since the thread's first mark, in order.
    static BLOCKS: RefCell<Option<Vec<(*mut u8, Layout)>>> = const { RefCell::new(None) };
}

pub fn keep<T>(items: Vec<T>) -> &'static [T] {
    BLOCKS.with_borrow_mut(|blocks| {
        let Some(blocks) = blocks else { return &*items.leak() };
        let layout = Layout::for_value(items.as_slice());
        let block = Box::into_raw(items.into_boxed_slice());
        blocks.extend((layout.size() > 0).then_some((block.cast(), layout)));
        // SAFETY: the block is valid until `release`, whose caller answers for what still points to it.
        unsafe { &*block }
    })
}

pub fn keep_one<T>(item: T) -> &'static T {
    &keep(vec![item])[0]
}

/// From now on, what is kept can be released.
pub(super) fn mark() -> usize {
    BLOCKS.with_borrow_mut(|blocks| blocks.get_or_insert_default().len())
}

/// # Safety
/// Nothing that this thread has kept since the mark may be read again.
pub(super) unsafe fn release(mark: usize) {
    BLOCKS.with_borrow_mut(|blocks| {
        for (block, layout) in blocks.iter_mut().flat_map(|blocks| blocks.drain(mark..)) {
            // SAFETY: `keep` took the block from a `Box` of this layout, and it is listed once.
            unsafe { dealloc(block, layout) };
        }
    });
}
