// An operation that may acquire lets other threads change globals and escaped memory.

int pending, step, word;
_Atomic int turn;

struct queue { _Atomic int state; long length; };
struct pair { int a, b; };
_Atomic struct pair both;
_Atomic __int128 wide;

static void unlock(void) { __atomic_store_n(&word, 0, __ATOMIC_RELEASE); }
static int try_lock(void) { return !__atomic_exchange_n(&word, 1, __ATOMIC_ACQUIRE); }

static void look(int n) { // want terminates
  if (n > 0) look(n - 1);
  else (void)turn;
}

void reads(struct queue *q) {
  while (pending > 0) { pending--; (void)turn; } // want unknown: conditional
  while (q->length > 0) { q->length--; q->state++; } // want unknown: conditional
  while (step > 0) { step--; struct pair p = both; } // want unknown: conditional
}

void reads_of_what_is_not_modelled(void) {
  while (pending > 0) { pending--; int n = wide + 1; } // want unknown: conditional
}

void updates_of_what_is_not_modelled(void) {
  while (pending > 0) { pending--; wide++; } // want unknown: conditional
}

void updates_through_a_pointer(_Atomic __int128 *p) {
  while (pending > 0) { pending--; ++*p; } // want not terminates
}

void builtins(int order) {
  while (pending > 0) { pending--; __sync_fetch_and_add(&turn, 0); } // want unknown: conditional
  while (step > 0) { step--; __atomic_load_n(&word, order); } // want unknown: conditional
}

void failed_exchange(int old) {
  while (pending > 0) { // want unknown: conditional
    pending--;
    __atomic_compare_exchange_n(&turn, &old, 1, 0, __ATOMIC_RELEASE, __ATOMIC_ACQUIRE);
  }
}

void fences(void) {
  while (pending > 0) { pending--; __atomic_thread_fence(__ATOMIC_ACQUIRE); } // want unknown: conditional
  while (step > 0) { step--; __sync_synchronize(); } // want unknown: conditional
}

void barrier(void) {
  while (pending > 0) { pending--; __asm__ volatile("" ::: "memory"); } // want not terminates
}

void in_callees(int n) {
  while (pending > 0) { pending--; look(n); } // want unknown: conditional
}

void spinlock(struct queue *q) {
  while (q->length > 0) { // want unknown: conditional
    q->length--;
    unlock();
    if (!try_lock()) return;
  }
}

void before_the_loop(void) {
  step = 1;
  turn = 1;
  if (turn) return;
  for (int i = 0; i < 9; i += step) {} // want not terminates
}

void polls(void) {
  pending = 0;
  for (;;) { // want unknown
    turn++;
    if (pending) break;
  }
}

void polls_at_a_fence(void) {
  pending = 0;
  while (!pending) __sync_synchronize(); // want unknown
}

void nothing_is_acquired(void) {
  while (pending > 0) { // want terminates: pending
    pending--;
    turn = 1;
    __atomic_fetch_add(&turn, 1, __ATOMIC_RELAXED);
    __atomic_fetch_sub(&turn, 1, __ATOMIC_RELEASE);
    __atomic_thread_fence(__ATOMIC_RELEASE);
  }
}

void locals_are_private(int n) {
  while (n > 0) { n--; turn++; __sync_synchronize(); } // want terminates: n
}
