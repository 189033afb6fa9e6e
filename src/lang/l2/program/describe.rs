use super::L2Machine;
use crate::machine::{
    Call, CellId, Describe, Explanation, Extent, Field, FrameLevel, Given, Inference, Item, Machine, Mistake,
    Pane, PaneId, Question, Summary, concrete,
};

impl Describe for L2Machine {
    fn fields(&self) -> Vec<Field> {
        self.view().fields()
    }

    fn pane<'a>(&'a self, id: PaneId, extent: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.view().pane(id, extent, before.and_then(concrete).map(Self::view))
    }

    fn explain(&self) -> Explanation {
        self.view().explain()
    }

    fn call(&self, level: usize) -> Option<Call> {
        self.view().call(level)
    }

    fn call_count(&self) -> usize {
        self.state.depth()
    }

    fn returning(&self) -> Option<String> {
        self.view().returning()
    }

    fn calls_begun(&self) -> u64 {
        self.state.calls_begun
    }

    fn variables(&self, frame: FrameLevel) -> Vec<Item<'_>> {
        self.view().variables(frame)
    }

    fn item(&self, cell: CellId) -> Option<Item<'_>> {
        self.view().item(cell)
    }

    fn summary(&self) -> Summary {
        self.view().summary()
    }

    fn derivation(&self) -> Vec<Inference> {
        self.view().derivation()
    }

    fn mistakes(&self) -> Vec<Mistake> {
        self.view().mistakes()
    }

    fn given(&self) -> Vec<Given> {
        self.view().given()
    }

    fn questions(&self) -> Vec<Question> {
        self.view().questions()
    }
}
