package os

import (
	"internal/poll"
	"io"
	"syscall"
	"unsafe"
)

// A file is a descriptor of package interp. Its leaves give a count, or else the negated number of an error.

func __lariat_open(path *byte, length int64, mode int32) int64
func __lariat_close(descriptor int32) int64
func __lariat_read(descriptor int32, to *byte, size int64) int64
func __lariat_write(descriptor int32, from *byte, size int64) int64
func __lariat_seek(descriptor int32, offset int64, whence int32) int64
func __lariat_exit(status int32)

var Args []string

func init() {}

func Exit(code int) { __lariat_exit(int32(code)) }

func NewFile(descriptor uintptr, name string) *File {
	if int(descriptor) < 0 {
		return nil
	}
	return &File{&file{pfd: poll.FD{Sysfd: int(descriptor)}, name: name}}
}

func openFileNolog(name string, flag int, _ FileMode) (*File, error) {
	// The system takes no name with a zero byte in it.
	if _, err := syscall.ByteSliceFromString(name); err != nil {
		return nil, &PathError{Op: "open", Path: name, Err: err}
	}
	access := flag & (O_RDONLY | O_WRONLY | O_RDWR)
	var mode int32
	// These are in the order of the leaf's bits.
	for bit, holds := range [...]bool{
		access != O_WRONLY, access != O_RDONLY, flag&O_CREATE != 0, flag&O_TRUNC != 0, flag&O_APPEND != 0, flag&O_CREATE != 0 && flag&O_EXCL != 0,
	} {
		if holds {
			mode |= 1 << bit
		}
	}
	descriptor := __lariat_open(unsafe.StringData(name), int64(len(name)), mode)
	if descriptor < 0 {
		return nil, &PathError{Op: "open", Path: name, Err: syscall.Errno(-descriptor)}
	}
	return NewFile(uintptr(descriptor), name), nil
}

// modelResult tells a count from an error. A file that was closed has the descriptor -1, on which every leaf fails.
func modelResult(f *file, result int64) (int64, error) {
	switch {
	case f.pfd.Sysfd < 0:
		return 0, ErrClosed
	case result < 0:
		return 0, syscall.Errno(-result)
	}
	return result, nil
}

func (f *File) read(b []byte) (int, error) {
	// The real one does not ask the system for no bytes, so even a file that cannot be read gives no error.
	if len(b) == 0 {
		_, err := modelResult(f.file, 0)
		return 0, err
	}
	count, err := modelResult(f.file, __lariat_read(int32(f.pfd.Sysfd), unsafe.SliceData(b), int64(len(b))))
	if count == 0 && err == nil {
		return 0, io.EOF
	}
	return int(count), err
}

func (f *File) write(b []byte) (int, error) {
	count, err := modelResult(f.file, __lariat_write(int32(f.pfd.Sysfd), unsafe.SliceData(b), int64(len(b))))
	return int(count), err
}

func (f *File) seek(offset int64, whence int) (int64, error) {
	return modelResult(f.file, __lariat_seek(int32(f.pfd.Sysfd), offset, int32(whence)))
}

func (f *file) close() error {
	if f == nil {
		return syscall.EINVAL
	}
	_, err := modelResult(f, __lariat_close(int32(f.pfd.Sysfd)))
	f.pfd.Sysfd = -1
	if err != nil {
		return &PathError{Op: "close", Path: f.name, Err: err}
	}
	return nil
}

// The real ones first try system calls that copy between descriptors.

func (f *File) readFrom(io.Reader) (int64, bool, error) { return 0, false, nil }
func (f *File) writeTo(io.Writer) (int64, bool, error)  { return 0, false, nil }

// The real one first asks for the file's size.
func ReadFile(name string) ([]byte, error) {
	f, err := Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(f)
}
