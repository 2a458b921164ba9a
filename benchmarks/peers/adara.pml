/* ADARA on the line A-B-C-D for SPIN: the baseline for the exhaustive checker.
 *
 * Reading (see docs/adara.md): hello=monotone broken=bump expiry=invalidate retry=newer
 * duplicate=drop relay=own forward=designated-or-many. A and B each request D once.
 * Each event is one d_step, so SPIN stores one state per network state. */
#ifndef CHANGES
#define CHANGES 1
#endif
#ifndef LOSSES
#define LOSSES 0
#endif
#if CHANGES < 2
#define CAPACITY 6             /* per link; an assertion fails if it is ever too small */
#else
#define CAPACITY 9
#endif
#define N 4
#define D 3
#define INFINITE 15

mtype = { RREQ, RREP, RERR };
typedef Route { unsigned valid : 1; unsigned seq : 4; unsigned hops : 4; unsigned next : 2; unsigned precursors : 4 };
typedef Tuple { unsigned pending : 1; unsigned precursor : 2 };

Route rt[16];                  /* [node * N + destination]; seq 0 means no entry */
Tuple prt[8];                  /* [node * 2 + origin] */
byte sn[N] = 1;
byte link[N];                  /* neighbour masks */
byte asked, changes = CHANGES, losses = LOSSES;
/* kind, HSN, origin or node set, origin's sequence number, dn, hops */
chan q[16] = [CAPACITY] of { mtype, byte, byte, byte, byte, byte };

hidden byte j, k, at, steps, kind, hsn, who, on, dn, hops, set, count, used;
#define RT(i, d) rt[(i) * N + (d)]
#define PRT(i, o) prt[(i) * 2 + (o)]
#define USES(i, d, v) (RT(i, d).valid && RT(i, d).next == v)

inline broadcast(i, m0, m1, m2, m3, m4) {
  for (j : 0 .. N - 1) {
    if :: (link[i] >> j) & 1 -> assert(len(q[i * N + j]) < CAPACITY); q[i * N + j] ! m0, sn[i], m1, m2, m3, m4 :: else fi
  }; skip
}

inline offer(i, d, s, h, via) {
  if
  :: s > RT(i, d).seq || (s == RT(i, d).seq && h < RT(i, d).hops) ->
     RT(i, d).valid = 1; RT(i, d).seq = s; RT(i, d).hops = h + 1; RT(i, d).next = via
  :: else
  fi
}

inline breakRoutes(i, via, among, tell) {
  set = 0; used = tell;
  for (k : 0 .. N - 1) {
    if
    :: ((among >> k) & 1) && USES(i, k, via) ->
       set = set | (1 << k); used = used || RT(i, k).precursors;
       RT(i, k).valid = 0; RT(i, k).hops = INFINITE; RT(i, k).seq++
    :: else
    fi
  };
  if :: set && used -> broadcast(i, RERR, set, 0, 0, 0) :: else fi
}

inline onRequest(i, from) {
  count = PRT(i, 0).pending + PRT(i, 1).pending;
  PRT(i, who).pending = 1; PRT(i, who).precursor = from;
  offer(i, who, on, hops, from);
  if
  :: i == D -> sn[i] = (dn > sn[i] -> dn : sn[i]); broadcast(i, RREP, 1 << from, 0, sn[i], 0)
  :: i != D && RT(i, D).valid && RT(i, D).seq >= dn ->
     RT(i, D).precursors = RT(i, D).precursors | (1 << from);
     broadcast(i, RREP, 1 << from, 0, RT(i, D).seq, RT(i, D).hops)
  :: else ->
     if :: count == 0 -> hops = (RT(i, who).valid -> RT(i, who).hops : hops + 1); broadcast(i, RREQ, who, on, dn, hops) :: else fi
  fi
}

inline onReply(i, from) {
  offer(i, D, dn, hops, from);
  if
  :: RT(i, D).valid && (((who >> i) & 1) || (PRT(i, 0).pending && PRT(i, 1).pending)) ->
     set = 0;
     for (k : 0 .. 1) {
       if :: PRT(i, k).pending && k != i -> set = set | (1 << PRT(i, k).precursor) :: else fi;
       PRT(i, k).pending = 0; PRT(i, k).precursor = 0
     };
     RT(i, D).precursors = RT(i, D).precursors | set;
     if :: set -> broadcast(i, RREP, set, 0, RT(i, D).seq, RT(i, D).hops) :: else fi
  :: else
  fi
}

inline assertLoopFree(i) {
  for (k : 0 .. N - 1) {
    at = i; steps = 0;
    do :: at != k && RT(at, k).valid -> at = RT(at, k).next; steps++; assert(steps <= N) :: else -> break od
  }; skip
}

inline deliver(from, i) {
  q[from * N + i] ? kind, hsn, who, on, dn, hops;
  offer(i, from, hsn, 0, from);
  if
  :: kind == RREQ && who != i && !PRT(i, who).pending -> onRequest(i, from)
  :: kind == RREP && i != D -> onReply(i, from)
  :: kind == RERR -> breakRoutes(i, from, who, 0)
  :: else
  fi;
  assertLoopFree(i)
}

#define REQUEST(i) :: d_step { !((asked >> i) & 1) && !RT(i, D).valid -> asked = asked | (1 << i); sn[i]++; \
  PRT(i, i).pending = 1; PRT(i, i).precursor = i; broadcast(i, RREQ, i, sn[i], RT(i, D).seq, 0) }
#define HEAR(a, b) :: d_step { len(q[a * N + b]) > 0 -> deliver(a, b) } \
  :: d_step { losses && len(q[a * N + b]) > 0 -> losses--; q[a * N + b] ? _, _, _, _, _, _ } \
  :: d_step { !((link[b] >> a) & 1) && (USES(b, 0, a) || USES(b, 1, a) || USES(b, 2, a) || USES(b, 3, a)) -> breakRoutes(b, a, 15, 1) }
#define PAIR(a, b) HEAR(a, b) HEAR(b, a) \
  :: d_step { changes -> changes--; link[a] = link[a] ^ (1 << b); link[b] = link[b] ^ (1 << a) }

active proctype network() {
  d_step { link[0] = 2; link[1] = 5; link[2] = 10; link[3] = 4 };
end:
  do
  REQUEST(0) REQUEST(1)
  PAIR(0, 1) PAIR(0, 2) PAIR(0, 3) PAIR(1, 2) PAIR(1, 3) PAIR(2, 3)
  od
}
