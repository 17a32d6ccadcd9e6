package c

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"sync"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// debugFiles offers the files of a project in debug mode, so that a proof can follow calls into them. It is safe for concurrent use.
type debugFiles struct {
	*Files
	// own is the opened file, as it has been read for its own proofs.
	own       front.File
	ownSurvey func() *project.Survey
	joiner    *project.Joiner
	// others holds the member that each other module is.
	others sync.Map
}

// joinWith returns the function for [front.File.Join]. The files then serve nothing else.
func joinWith(files *Files, own *front.File) func(context.Context, project.Request) *front.File {
	files.form = forProofs
	d := &debugFiles{Files: files, own: *own}
	d.ownSurvey = sync.OnceValue(func() *project.Survey { return project.NewSurvey(d.own.Module) })
	d.joiner = project.NewJoiner(project.New(d), d.surveyOf)
	return d.join
}

var errOtherProgram = errors.New("is another program")

// Lower reads one file of the project.
func (d *debugFiles) Lower(ctx context.Context, path string) (*ir.Module, error) {
	if path == d.opened.Path {
		return d.own.Module, nil
	}
	if refusal := d.refusalOf(path); refusal != nil {
		return nil, refusal
	}
	m := d.member(ctx, path, forProofs)
	if m.isProgram && slices.ContainsFunc(d.own.Module.Functions, isMain) {
		return nil, errOtherProgram
	}
	d.others.Store(m.module, m)
	return m.module, m.err
}

// readForProofs lowers a file as [Reader.Read] does, without its inactive branches.
func (m *member) readForProofs(ctx context.Context, s Source) {
	file, gaps, err := startReading(ctx, m.view, s)
	if err != nil {
		m.err = err
		return
	}
	read, preprocessed := file.read(nil)
	if len(read.Errors) > 0 {
		m.err = errorOf(ctx, &read.Errors[0])
		return
	}
	m.module, m.survey = read.Module, project.NewSurvey(read.Module)
	m.target, m.exports = file.options.TargetName(), m.survey.Exports()
	m.isProgram = slices.ContainsFunc(m.module.Functions, isMain)
	m.assumptions = assumptionsOf(slices.Concat(gaps, preprocessed.Gaps), true)
}

func isMain(f *ir.Function) bool { return f.Name == "main" && f.HasBody() && f.Linkage == ir.Exported }

func (d *debugFiles) memberOf(module *ir.Module) member {
	known, _ := d.others.Load(module)
	m, _ := known.(member)
	return m
}

func (d *debugFiles) surveyOf(module *ir.Module) *project.Survey {
	if module == d.own.Module {
		return d.ownSurvey()
	}
	return d.memberOf(module).survey
}

func (d *debugFiles) join(ctx context.Context, request project.Request) *front.File {
	joined := d.joiner.Join(ctx, d.own.Module, request)
	if joined == nil {
		return nil
	}
	file := d.own
	file.Module, file.Variants, file.Focus = joined.Module, nil, &request.Extent
	file.Assumptions = slices.Clone(file.Assumptions)
	for _, other := range joined.Others {
		path, err := filepath.Rel(filepath.Dir(d.opened.Path), other.Name)
		if err != nil {
			path = other.Name
		}
		file.RestsOn = append(file.RestsOn, filepath.ToSlash(path))
		// A header that the other file misses could change what its code does.
		for _, assumption := range slices.Concat(other.Debug.Assumptions, d.memberOf(other).assumptions) {
			if !slices.Contains(slices.Concat(file.Assumptions, file.Module.Debug.Assumptions), assumption) {
				file.Assumptions = append(file.Assumptions, assumption)
			}
		}
	}
	slices.Sort(file.RestsOn)
	return &file
}
