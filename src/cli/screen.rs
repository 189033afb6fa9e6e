pub fn open(_: &super::arguments::Screen) -> super::failure::Outcome {
    unimplemented!()
}
