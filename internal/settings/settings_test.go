package settings

import "testing"

func TestPrintedSettingsAreReadBackWhole(t *testing.T) {
	const printed = "later=1 floor=low tracker=ac step=0.01 momel=steady key=147.5 span=0.8 fewest=true corrections=2"
	s := Parse(printed)
	if s.String() != printed || s.Pitch.Step != 0.01 || !s.CloseCopy.Fewest || s.Corrections != 2 {
		t.Errorf("got %q, from %+v", s, s.Pitch)
	}
	if coding := s.Coding(); !coding.Steady || coding.Key != 147.5 || coding.Span != 0.8 {
		t.Errorf("the coding is %+v", coding)
	}
	if coding := Parse("momel=pauses key=100 span=1").Coding(); coding.Steady || coding.Key != 0 {
		t.Errorf("Hirst's targets keep %+v", coding)
	}
}
