/* This is negative while there is no limit. To open a stream counts as an allocation. */
static long lariat_allocations_left = -1;
