# babeld that takes a better route at once, as the model does.
base: babeld
files:
  babeld.conf: |
    smoothing-half-life 0
    interface ${interface} type wireless
    redistribute local ip ${address}/128 allow
    redistribute local deny
