#!/bin/sh
# deb.sh FOLDER VERSION: packs the tree FOLDER/debian/amqft-gen, and leaves the package beside
# FOLDER. DEBFULLNAME and DEBEMAIL name the maintainer.
set -eu

cd "$1"
root=debian/amqft-gen
umask 022

strip --remove-section=.comment $root/usr/bin/amqft-gen
gzip -9n $root/usr/share/man/man1/amqft-gen.1

# dpkg-shlibdeps works only in what looks like a source package.
mkdir -p $root/DEBIAN
printf 'Source: amqft-gen\n\nPackage: amqft-gen\nArchitecture: any\n' > debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/amqft-gen)

cat > $root/DEBIAN/control << END
Package: amqft-gen
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-amqft-gen project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk $root/usr | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: devel
Priority: optional
Description: generator of FFT source code
 amqft-gen writes a fast Fourier, cosine or sine transform of one size as C,
 C++, Octave or Verilog. The code needs no library, no set-up call and no state.
END
(cd $root && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)

dpkg-deb --root-owner-group --build $root ..
