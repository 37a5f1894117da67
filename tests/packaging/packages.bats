#!/usr/bin/env bats
# Each way of installing, tried with the sources deleted.
load ../pipeline/helpers

# A copy of the working tree as a repository, so that uncommitted work is what gets tested.
copy_sources() {
    unset MAKEFLAGS BUILD
    mkdir origin
    tar -C "$ROOT" --exclude=./build --exclude=./.git -cf - . | tar -C origin -xf -
    git -C origin init -q
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@example.org commit -qm sources
}

# works ROOT PREFIX: the programs, the pages and the library under ROOT/PREFIX
works() {
    local top=$1$2 libdir
    libdir=$(dirname "$(find "$top" -name libwinding.a)")
    PATH=$top/bin:/usr/bin:/bin
    same "$(command -v apm)" "$top/bin/apm"
    same "$(solve 2>/dev/null | modeinfo | pick label | xargs)" "HE1_1 EH1_1 HE1_2 EH1_2 HE1_3"
    near "$(winding holey-beta rings=1 pitch=6.75um hole_diameter=5um n_b=1.45 wavelength=1.45um modes=2 near=1.445 |
        pick neff_re)" 1.44539523214929 1e-13
    near "$(solve 'expi(z)' from=0.1 to=1 | pick re)" 0.3725074107813666 1e-14 # only Arb has this function
    mandoc "$top"/share/man/man1/apm.1* | grep -c 'argument principle'
    ls "$top"/share/man/man3/winding_roots.3* "$top"/share/bash-completion/completions/{apm,modeplot}
    export PKG_CONFIG_PATH=$libdir/pkgconfig PKG_CONFIG_SYSROOT_DIR=$1
    # shellcheck disable=SC2162 # pkg-config puts a backslash before a space
    read -a flags < <(pkg-config --cflags --libs winding)
    cc -o shared "$top/share/doc/winding/examples/library.c" "${flags[@]}" -lm
    LD_LIBRARY_PATH=$libdir ./shared >out
    grep -qx 'root 0.8526055020 +0.0000000000i' out
    grep -qx 'mode 69.8142796895 +6.2228878676i' out
    # shellcheck disable=SC2162
    read -a flags < <(pkg-config --cflags --static --libs winding)
    cc -o static "$top/share/doc/winding/examples/library.c" "${flags[@]/#-lwinding/-l:libwinding.a}"
    ./static | cmp - out
    if [[ ${flags[*]} == *-lgfortran* ]]; then
        cc -static -o alone "$top/share/doc/winding/examples/library.c" "${flags[@]}"
        ./alone | cmp - out
    fi
    exported="winding_modes winding_result_free winding_roots winding_roots_with winding_solve winding_version"
    same "$(nm -D --defined-only "$libdir/libwinding.so" | cut -d' ' -f3 | xargs)" "$exported"
    same "$(nm -g --defined-only "$libdir/libwinding.a" | awk 'NF == 3 { print $3 }' | sort | xargs)" "$exported"
    same "$(nm -u "$libdir/libwinding.a" | grep -cwE 'exit|abort|printf|fprintf|puts|write')" 0
}

@test "from a clone, built with clang, into a PREFIX with a space; and out again" {
    copy_sources
    git clone -q "file://$PWD/origin" clone
    make -s -j2 -C clone install CC=clang STATIC= PREFIX="$PWD/my prefix"
    make -s -C clone install CC=clang STATIC= DESTDIR="$PWD/stage"
    make -s -C clone uninstall DESTDIR="$PWD/stage"
    same "$(find stage ! -type d)" ""
    rm -rf origin clone
    works "" "$PWD/my prefix"
}

@test "from the tarball, by DESTDIR and as a Debian package" {
    copy_sources
    make -s -C origin dist
    tar -xf origin/build/winding-*.tar.gz
    make -s -j2 -C winding-*/ install deb PREFIX=/opt/w DESTDIR="$PWD/stage"
    dpkg-deb -f winding-*/build/winding_*.deb Depends | grep -c liblapacke
    lintian --allow-root --fail-on error,warning winding-*/build/winding_*.deb
    dpkg-deb -x winding-*/build/winding_*.deb unpacked
    grep -q 'GSL.*GPL' unpacked/usr/share/doc/winding/copyright
    if ! ldd unpacked/usr/bin/apm | grep -q libgsl; then
        dpkg-deb -f winding-*/build/winding_*.deb Built-Using | grep -c 'gsl (= '
        grep -q '^======== lapack' unpacked/usr/share/doc/winding/copyright
    fi
    rm -rf origin winding-*
    works "$PWD/stage" /opt/w
    works "$PWD/unpacked" /usr
}
