//! Tests through the public interface.

mod approx;
mod exact;
mod hausdorff;
mod quadratic;
mod slabs;
mod tight;
mod within;
