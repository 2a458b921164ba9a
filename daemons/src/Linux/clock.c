// Preloaded into a daemon, this gives it the simulator's time and seeded random numbers. A thread that would block
// tells the simulator its deadline, and runs again only when it is woken. Scheduler.cs is the other end.
#undef _FORTIFY_SOURCE
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <linux/netlink.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#define REAL(name) ({ static __typeof__(name) *real; real ? real : (real = dlsym(RTLD_NEXT, #name)); })
#define SECOND 1000000000LL
#define NEVER INT64_MAX
#define UPTIME (1000 * SECOND)
#define EPOCH (1700000000 * SECOND)

// Waits until `attempt` is not zero, or gives zero after `timeout` nanoseconds. A negative timeout is none.
#define AWAIT(attempt, timeout) ({ \
    struct wait wait_ = begin(timeout); \
    int result_; \
    while ((result_ = (attempt)) == 0 && keep_waiting(&wait_)) {} \
    worked = 1; \
    result_ == 0 && wait_.interrupted ? (errno = EINTR, -1) : result_; })

enum { IDLE, WORKED, SPAWNED, ENDED, ESCAPED };
struct wait { int64_t deadline; int interrupted; };
struct thread { void *(*run)(void *); void *argument; int line; pthread_t id; int ended; struct thread *next; };

static int64_t now = -1;
static uint64_t random_state;
static unsigned signals;
static struct thread *threads;
static __thread int line = -1, worked = 1, spins;

static void start(void) {
    if (now >= 0) return;
    now = atoll(getenv("MANET_NOW") ?: "0");
    random_state = atoll(getenv("MANET_SEED") ?: "0");
}

static int dial(void) {
    struct sockaddr_un address = {AF_UNIX, "/run/.clock"};
    int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(fd, (struct sockaddr *)&address, sizeof address)) _exit(125);
    return fd;
}

static void tell(int64_t kind, int64_t deadline, const char *call) {
    struct { int64_t kind, deadline; char call[16]; } report = {kind, deadline, ""};
    strncpy(report.call, call, sizeof report.call - 1);
    if (line < 0) line = dial();
    if (send(line, &report, sizeof report, MSG_NOSIGNAL) < 0) _exit(125);
}

// Gives the signal that came with the turn, if one did.
static int await_turn(void) {
    struct { int64_t now, signal; } turn;
    ssize_t got;
    while ((got = recv(line, &turn, sizeof turn, 0)) < 0 && errno == EINTR) {}
    if (got != sizeof turn) _exit(125);
    now = turn.now;
    if (turn.signal) raise(turn.signal);
    return turn.signal;
}

static int escape(const char *call) { tell(ESCAPED, 0, call); await_turn(); _exit(125); }

// babeld spins if it wakes exactly at its deadline, so each wait is a microsecond longer. Polling takes time too.
static struct wait begin(int64_t timeout) {
    start();
    if (timeout == 0) return (struct wait){++spins < 1000 ? now : now + SECOND / 1000};
    return (struct wait){timeout < 0 ? NEVER : now + timeout + 1000};
}

static int keep_waiting(struct wait *wait) {
    if (wait->interrupted || now >= wait->deadline) return 0;
    tell(worked ? WORKED : IDLE, wait->deadline, "");
    worked = spins = 0;
    wait->interrupted = await_turn();
    return 1;
}

static int64_t span(const struct timespec *t) { return !t || t->tv_sec > SECOND ? -1 : t->tv_sec * SECOND + t->tv_nsec; }

// The two clocks are far apart, so a time shows which it is on.
static int64_t until(const struct timespec *t) {
    if (!t || t->tv_sec > 4 * SECOND) return -1;
    start();
    int64_t at = t->tv_sec * SECOND + t->tv_nsec, left = at - now - (at >= EPOCH ? EPOCH : UPTIME);
    return left > 0 ? left : 1;
}

int clock_gettime(clockid_t clock, struct timespec *t) {
    start();
    int64_t at = now + (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ? EPOCH : UPTIME);
    *t = (struct timespec){at / SECOND, at % SECOND};
    return 0;
}

int gettimeofday(struct timeval *t, void *zone) {
    start();
    *t = (struct timeval){(now + EPOCH) / SECOND, now % SECOND / 1000};
    return 0;
}

time_t time(time_t *t) {
    start();
    return t ? *t = (now + EPOCH) / SECOND : (now + EPOCH) / SECOND;
}

int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *t, const sigset_t *mask) {
    return AWAIT(REAL(ppoll)(fds, count, &(struct timespec){0}, mask), span(t));
}

int poll(struct pollfd *fds, nfds_t count, int ms) { return AWAIT(REAL(poll)(fds, count, 0), ms * 1000000LL); }
int __poll_chk(struct pollfd *fds, nfds_t count, int ms, size_t size) { return poll(fds, count, ms); }

int epoll_pwait(int fd, struct epoll_event *events, int most, int ms, const sigset_t *mask) {
    return AWAIT(REAL(epoll_pwait)(fd, events, most, 0, mask), ms * 1000000LL);
}

int epoll_wait(int fd, struct epoll_event *events, int most, int ms) { return epoll_pwait(fd, events, most, ms, NULL); }

int pselect(int count, fd_set *in, fd_set *out, fd_set *odd, const struct timespec *t, const sigset_t *mask) {
    fd_set *sets[] = {in, out, odd};
    size_t size = (count + 7) / 8;
    char wanted[3][size + 1];
    for (int i = 0; i < 3; i++) if (sets[i]) memcpy(wanted[i], sets[i], size);
    return AWAIT(({
        for (int i = 0; i < 3; i++) if (sets[i]) memcpy(sets[i], wanted[i], size);
        REAL(pselect)(count, in, out, odd, &(struct timespec){0}, mask);
    }), span(t));
}

int select(int count, fd_set *in, fd_set *out, fd_set *odd, struct timeval *t) {
    start();
    int64_t end = t ? now + t->tv_sec * SECOND + t->tv_usec * 1000 : 0;
    int ready = pselect(count, in, out, odd, t ? &(struct timespec){t->tv_sec, t->tv_usec * 1000} : NULL, NULL);
    if (t) *t = end > now ? (struct timeval){(end - now) / SECOND, (end - now) % SECOND / 1000} : (struct timeval){0};
    return ready;
}

int nanosleep(const struct timespec *t, struct timespec *left) {
    if (left) *left = (struct timespec){0};
    return AWAIT(0, span(t));
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *t, struct timespec *left) {
    return (flags & TIMER_ABSTIME ? AWAIT(0, until(t)) : nanosleep(t, left)) ? EINTR : 0;
}

int usleep(useconds_t us) { return AWAIT(0, us * 1000LL); }
unsigned sleep(unsigned seconds) { AWAIT(0, seconds * SECOND); return 0; }

// Threads run one at a time. Any signal ends every wait on a condition, as POSIX allows.
int pthread_cond_signal(pthread_cond_t *condition) { signals++; return 0; }
int pthread_cond_broadcast(pthread_cond_t *condition) { signals++; return 0; }

static int await_signal(pthread_mutex_t *mutex, int64_t timeout) {
    unsigned seen = signals;
    pthread_mutex_unlock(mutex);
    int woken = AWAIT(signals != seen, timeout);
    pthread_mutex_lock(mutex);
    return woken ? 0 : ETIMEDOUT;
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) { return await_signal(mutex, -1); }

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *t) {
    return await_signal(mutex, until(t));
}

static void end_thread(void *thread) { ((struct thread *)thread)->ended = 1; tell(ENDED, 0, ""); close(line); }

static void *run_thread(void *argument) {
    struct thread *thread = argument;
    void *result;
    line = thread->line;
    await_turn();
    pthread_cleanup_push(end_thread, thread);
    result = thread->run(thread->argument);
    pthread_cleanup_pop(1);
    return result;
}

int pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    struct thread *thread = malloc(sizeof *thread);
    tell(SPAWNED, 0, "");
    *thread = (struct thread){run, argument, dial(), .next = threads};
    if (REAL(pthread_create)(id, attributes, run_thread, thread)) _exit(125);
    thread->id = *id;
    threads = thread;
    return 0;
}

int pthread_join(pthread_t id, void **result) {
    struct thread *thread = threads;
    while (thread && !pthread_equal(thread->id, id)) thread = thread->next;
    while (thread && AWAIT(thread->ended, -1) < 0) {}
    return REAL(pthread_join)(id, result);
}

// SplitMix64, a byte at a time.
ssize_t getrandom(void *bytes, size_t count, unsigned flags) {
    start();
    for (size_t i = 0; i < count; i++) {
        uint64_t z = random_state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        ((char *)bytes)[i] = (z ^ z >> 27) * 0x94D049BB133111EB >> 56;
    }
    return count;
}

int getentropy(void *bytes, size_t count) { getrandom(bytes, count, 0); return 0; }

// A seed that is made of the time and the process id would be the same on every node.
void srandom(unsigned seed) { getrandom(&seed, sizeof seed, 0); REAL(srandom)(seed); }
void srand(unsigned seed) { srandom(seed); }

int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = va_arg(rest, mode_t);
    va_end(rest);
    if (strcmp(path, "/dev/urandom") && strcmp(path, "/dev/random")) return REAL(open)(path, flags, mode);
    char bytes[4096];
    int fd = memfd_create("random", MFD_CLOEXEC);
    return pwrite(fd, bytes, getrandom(bytes, sizeof bytes, 0), 0) < 0 ? -1 : fd;
}

int open64(const char *path, int flags, ...) __attribute__((alias("open")));

long syscall(long number, ...) {
    long a[6];
    va_list rest;
    va_start(rest, number);
    for (int i = 0; i < 6; i++) a[i] = va_arg(rest, long);
    va_end(rest);
    if (number == SYS_getrandom) return getrandom((void *)a[0], a[1], 0);
    int operation = number == SYS_futex ? a[1] & FUTEX_CMD_MASK : -1;
    if (operation != FUTEX_WAIT && operation != FUTEX_WAIT_BITSET)
        return REAL(syscall)(number, a[0], a[1], a[2], a[3], a[4], a[5]);
    int64_t timeout = (operation == FUTEX_WAIT ? span : until)((void *)a[3]);
    int changed = AWAIT(*(volatile int *)a[0] != (int)a[2], timeout);
    if (changed == 0) errno = ETIMEDOUT;
    return changed > 0 ? 0 : -1;
}

// These would run on the real clock.
int timerfd_create(int clock, int flags) { return escape("timerfd_create"); }
int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer) { return escape("timer_create"); }
unsigned alarm(unsigned seconds) { return seconds ? escape("alarm") : 0; }
static void before_fork(void) { if (line >= 0) escape("fork"); }

int setitimer(__itimer_which_t which, const struct itimerval *timer, struct itimerval *old) {
    return timerisset(&timer->it_value) ? escape("setitimer") : 0;
}

// Only a process inside a node can open its tap and its netlink sockets. The first one lends them to the simulator.
__attribute__((constructor)) static void load(void) {
    pthread_atfork(before_fork, NULL, NULL);
    if (!getenv("MANET_LEND")) return;
    int fds[] = {
        open("/dev/net/tun", O_RDWR | O_NONBLOCK, 0),
        socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE),
        socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK, NETLINK_ROUTE),
    };
    struct cmsghdr *rights = calloc(1, CMSG_SPACE(sizeof fds));
    *rights = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof fds), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(rights), fds, sizeof fds);
    struct msghdr message = {.msg_iov = &(struct iovec){".", 1}, .msg_iovlen = 1, .msg_control = rights};
    message.msg_controllen = CMSG_SPACE(sizeof fds);
    _exit(fds[0] < 0 || sendmsg(dial(), &message, 0) < 0);
}
