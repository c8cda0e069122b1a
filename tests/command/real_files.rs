//! Maps and scenarios in the forms that other programs write.
