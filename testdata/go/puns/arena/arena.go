// Package arena hands out views of memory in many ways.
package arena

import "unsafe"

func Words(page []byte) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(&page[0])), len(page)/4)
}

type Arena struct{ page []byte }

func (a *Arena) Bytes() []byte { return a.page }

func (a *Arena) Count() *int16 { return (*int16)(unsafe.Pointer(&a.page[0])) }

func Boxed(page []byte) any { return (*int8)(unsafe.Pointer(&page[0])) }

func Cast[To, From any](p *From) *To { return (*To)(unsafe.Pointer(p)) }
