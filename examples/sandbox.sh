#!/bin/sh
# Runs one entrant under bubblewrap:  pokerdojo league --roster entries --wrap "./sandbox.sh {folder}"
set -euf
folder=$1
shift
set -- --bind "$folder" "$folder" --chdir "$folder" --remount-ro /dev --remount-ro /proc --remount-ro / -- "$@"
IFS=:
for library in $POKERDOJO_LIBRARIES /usr /bin /lib /lib64 /etc/alternatives /etc/ld.so.cache; do
    set -- --ro-bind-try "$library" "$library" "$@"
done
exec bwrap --unshare-all --share-net --cap-drop ALL --die-with-parent --new-session --proc /proc --dev /dev \
    --clearenv --setenv PATH /usr/local/bin:/usr/bin:/bin --setenv HOME "$folder" --setenv TMPDIR "$folder" \
    --setenv PYTHONUSERBASE "$PYTHONUSERBASE" --setenv OPENBLAS_NUM_THREADS 1 "$@"
