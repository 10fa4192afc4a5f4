//! Tests through the public interface.

mod quadratic;
