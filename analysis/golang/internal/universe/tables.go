package universe

import (
	"context"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
)

// smallestTable is the number of bytes of source from which a literal is worth reading by itself.
const smallestTable = 8 << 10

// Table returns a universe of a dependency whose initialiser does nothing but fill one of its [Package.Tables].
func (s *Sources) Table(ctx context.Context, path, name string) (*Universe, error) {
	return s.universe(ctx, s.keyOf(path).of(name), path, func(d *draft) ([]*outline, error) {
		table := d.tables()[name]
		d.dropInits()
		d.dropPlainBodies()
		d.emptyValues(table)
		imports := s.prepare(ctx, d)
		d.info.InitOrder = slices.DeleteFunc(d.info.InitOrder, func(i *types.Initializer) bool { return i.Rhs != table })
		if len(d.info.InitOrder) == 0 {
			return nil, errors.New(hasAnError)
		}
		return imports, nil
	})
}

// tables returns the large literals of arrays, slices and maps that are made of constants alone, by the names of their variables.
// Such a value is the same whenever it is made, so it can wait until its variable is used.
func (d *draft) tables() map[string]*ast.CompositeLit {
	tables, isRunTime := map[string]*ast.CompositeLit{}, d.runTimeNames()
	for _, file := range d.files {
		for _, declaration := range file.Decls {
			for _, spec := range variablesOf(declaration) {
				if len(spec.Names) != 1 || len(spec.Values) != 1 || spec.Type != nil || spec.Names[0].Name == "_" || hasDotImport(file) {
					continue
				}
				if literal, isLiteral := spec.Values[0].(*ast.CompositeLit); isLiteral && isTable(literal, isRunTime) {
					tables[spec.Names[0].Name] = literal
				}
			}
		}
	}
	return tables
}

// runTimeNames holds those of the package's variables and functions.
func (d *draft) runTimeNames() map[string]bool {
	names := map[string]bool{}
	for _, file := range d.files {
		for _, declaration := range file.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
				names[keyOf(function)] = true
			}
			for _, spec := range variablesOf(declaration) {
				for _, name := range spec.Names {
					names[name.Name] = true
				}
			}
		}
	}
	return names
}

func isTable(literal *ast.CompositeLit, isRunTime map[string]bool) bool {
	_, isArray := literal.Type.(*ast.ArrayType)
	_, isMap := literal.Type.(*ast.MapType)
	if !isArray && !isMap || literal.End()-literal.Pos() < smallestTable || isComputed(literal) {
		return false
	}
	// With keys, only the checker could tell the length.
	if isCounted(literal) && slices.ContainsFunc(literal.Elts, hasKey) {
		return false
	}
	for n := range ast.Preorder(literal) {
		name, isName := n.(*ast.Ident)
		_, isFunction := n.(*ast.FuncLit)
		if isFunction || isName && isRunTime[name.Name] {
			return false
		}
	}
	return true
}

// isCounted reports whether a literal is of the form `[...]T{a, b}`.
func isCounted(literal *ast.CompositeLit) bool {
	array, isArray := literal.Type.(*ast.ArrayType)
	if !isArray {
		return false
	}
	_, is := array.Len.(*ast.Ellipsis)
	return is
}

func hasKey(element ast.Expr) bool {
	_, has := element.(*ast.KeyValueExpr)
	return has
}

// emptyTables takes the elements out of the tables. Each still has a value, so the other variables are initialised in the same order.
func (d *draft) emptyTables() {
	d.prepared.Tables = map[string]bool{}
	for name, literal := range d.tables() {
		if isCounted(literal) {
			literal.Type.(*ast.ArrayType).Len = &ast.BasicLit{ValuePos: literal.Pos(), Kind: token.INT, Value: strconv.Itoa(len(literal.Elts))}
		}
		literal.Elts, d.prepared.Tables[name] = nil, true
	}
}

// skipTables keeps the initialiser from storing the empty values.
func (d *draft) skipTables() {
	d.info.InitOrder = slices.DeleteFunc(d.info.InitOrder, func(i *types.Initializer) bool { return d.prepared.Tables[i.Lhs[0].Name()] })
}

// MayBeTable reports whether a variable of a dependency may be among its tables. Of an exported one it goes by the type, which every universe knows.
func (p *Package) MayBeTable(v types.Object) bool {
	if !v.Exported() {
		return p.Tables[v.Name()]
	}
	switch v.Type().(type) {
	case *types.Array, *types.Slice, *types.Map:
		return true
	}
	return false
}
