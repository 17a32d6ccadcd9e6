package time

// There is no clock, so what reads it stops. The package's other variables must still be initialised.
var startNano int64
