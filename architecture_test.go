package prosody_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// layers are the public packages in the order of docs/architecture.md.
var layers = []string{
	"audio", "pitch", "stylize", "align", "transcript", "label", "resynth", ".", "correct", "export", "figure", "report", "corpus", "bench", "cmd",
}

func layerOf(dir string) int {
	top, _, _ := strings.Cut(dir, "/")
	return slices.Index(layers, top)
}

// forbids returns the rule, if any, against one package's importing another.
func forbids(from, to string) string {
	within := func(dir string, parents ...string) bool {
		return slices.ContainsFunc(parents, func(parent string) bool { return strings.HasPrefix(dir, parent+"/") })
	}
	switch {
	case layerOf(from) >= 0 && layerOf(to) > layerOf(from):
		return "a package imports only from the layers above it"
	case within(from, "internal/dsp", "internal/text", "internal/files") && !within(to, "internal/dsp", "internal/text", "internal/files"):
		return "kernels, text and files know nothing of the pipeline"
	case within(from, "corpus/internal") && within(to, "corpus/internal") && to != "corpus/internal/catalog":
		return "the parts of corpus share only the catalog"
	case within(to, "internal/testing") && !within(from, "internal/testing") && !strings.HasSuffix(from, "test"):
		return "only tests use test helpers"
	}
	return ""
}

// eachSourceFile parses every Go file of the module but the tests.
func eachSourceFile(t *testing.T, visit func(name string, file *ast.File, positions *token.FileSet)) {
	t.Helper()
	positions := token.NewFileSet()
	testenv.Must(t, fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || name[0] == '.' || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(name, file, positions)
		}
		return err
	}))
}

func TestPackagesKeepToTheArchitecture(t *testing.T) {
	const module = "github.com/prosody/prosody"
	eachSourceFile(t, func(name string, file *ast.File, _ *token.FileSet) {
		for _, spec := range file.Imports {
			to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if !ours {
				continue
			}
			if rule := forbids(path.Dir(name), path.Clean("."+to)); rule != "" {
				t.Errorf("%s imports %s, but %s", name, spec.Path.Value, rule)
			}
		}
	})
}

// No linter checks these two rules of CONTRIBUTING.md.
func TestCodeIsNotPacked(t *testing.T) {
	eachSourceFile(t, func(_ string, file *ast.File, positions *token.FileSet) {
		for node := range ast.Preorder(file) {
			var header ast.Stmt
			switch n := node.(type) {
			case *ast.IfStmt:
				header = n.Init
			case *ast.SwitchStmt:
				header = n.Init
			case *ast.AssignStmt:
				if len(n.Rhs) >= 3 {
					t.Errorf("%v: give each of these assignments a line", positions.Position(n.Pos()))
				}
			}
			if header != nil && !onlyServesItsTest(header) {
				t.Errorf("%v: move this statement out of the header", positions.Position(header.Pos()))
			}
		}
	})
}

// onlyServesItsTest reports whether the statement in a header declares variables, or takes a call's error.
func onlyServesItsTest(header ast.Stmt) bool {
	assignment, ok := header.(*ast.AssignStmt)
	if !ok {
		return false
	}
	last, _ := assignment.Lhs[len(assignment.Lhs)-1].(*ast.Ident)
	return assignment.Tok == token.DEFINE || len(assignment.Rhs) == 1 && last != nil && last.Name == "err"
}

// A message names an option as option `name`, which the command rewrites as its flag.
func TestLibraryMessagesNameNoFlag(t *testing.T) {
	advice := regexp.MustCompile(`\b(add|give|use|with|raise|lower|out|or) --[a-z]`)
	eachSourceFile(t, func(name string, file *ast.File, positions *token.FileSet) {
		if strings.HasPrefix(name, "cmd/") || strings.HasPrefix(name, "internal/cmd/") {
			return
		}
		ast.Inspect(file, func(node ast.Node) bool {
			if text, isLiteral := node.(*ast.BasicLit); isLiteral && advice.MatchString(text.Value) {
				t.Errorf("%s: a message names a flag", positions.Position(text.Pos()))
			}
			return true
		})
	})
}
