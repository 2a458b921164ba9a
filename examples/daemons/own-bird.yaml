# BIRD with a new router id at each start, so that its neighbours take a restarted node for a new source.
version: 1
name: own-bird
programs:
  - command: [bird, -f, -c, bird.conf, -s, bird.ctl]
version-flag: --version
addresses: fd00::/64
link-addresses: fe80::/64
files:
  bird.conf: |
    log stderr all;
    router id ${router-id};
    protocol device {}
    protocol direct { ipv6; interface "lo"; }
    protocol kernel { ipv6 { export where source = RTS_BABEL; }; }
    protocol babel {
      randomize router id;
      ipv6 { import all; export all; };
      interface "${interface}" { type wireless; };
    }
