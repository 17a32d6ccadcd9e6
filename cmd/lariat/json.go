package main

import (
	"bufio"
	"encoding/json"
)

type jsonFormat struct{ out *bufio.Writer }

func newJSONFormat(out *bufio.Writer) format { return jsonFormat{out} }

func (f jsonFormat) file(report *fileReport) { writeJSON(f.out, report) }

func (jsonFormat) end(*summary) {}

// writeJSON writes one line. Only the write can fail, and out keeps that error for its Flush.
func writeJSON(out *bufio.Writer, value any) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
}
