#!/bin/sh
# deb.sh FOLDER VERSION: packs the tree FOLDER/debian/amqft-gen, and leaves the package beside
# FOLDER. DEBFULLNAME and DEBEMAIL name the maintainer, and SOURCE_DATE_EPOCH fixes the date.
set -eu

cd "$1"
root=debian/amqft-gen
umask 022

# The domain "invalid" is reserved for addresses that lead nowhere.
maintainer="${DEBFULLNAME:-amqft-gen project} <${DEBEMAIL:-packages@amqft-gen.invalid}>"
date=$(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")

strip --remove-section=.comment --remove-section=.note $root/usr/bin/*
gzip -9n $root/usr/share/man/man1/*.1

gzip -9n > $root/usr/share/doc/amqft-gen/changelog.gz << END
amqft-gen ($2) unstable; urgency=medium

  * Release $2.

 -- $maintainer  $date
END

cat > $root/usr/share/doc/amqft-gen/copyright << END
Copyright 2026 the authors of amqft-gen.

The project's owner has not chosen a licence, and this package grants none.
END

# dpkg-shlibdeps works only in what looks like a source package.
mkdir -p $root/DEBIAN
printf 'Source: amqft-gen\n\nPackage: amqft-gen\nArchitecture: any\n' > debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/*)

cat > $root/DEBIAN/control << END
Package: amqft-gen
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk $root/usr | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: devel
Priority: optional
Description: generator of FFT source code
 amqft-gen writes a fast Fourier, cosine or sine transform of any size as C,
 C++, Octave or Verilog. The code needs no library, no set-up call and no state.
 amqft-tune finds the fastest plan for a processor and compiler.
END
(cd $root && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)

dpkg-deb --root-owner-group --build $root ..
