pub fn diff(_: &super::arguments::Diff, _: &mut super::streams::Output) -> super::failure::Outcome {
    unimplemented!()
}
