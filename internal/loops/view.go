package loops

import "unsafe"

// View returns the memory of a column as another type, such as borrowed scratch memory as row numbers.
func View[To, From Cell](column []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(column))), len(column))
}
