package fips140

// The real runtime keeps this for each goroutine, and a run has only one.
var modelIndicator uint8 = 0

func getIndicator() uint8  { return modelIndicator }
func setIndicator(n uint8) { modelIndicator = n }
