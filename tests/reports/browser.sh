# shellcheck shell=bash
# Sourced after shell.sh by the tests of HTML pages.

# check_page FILE IMAGES: headless Chromium shows the page on a phone, light and dark. It must hold
# at least so many images, all loaded; fetch nothing from a network; never scroll sideways; follow
# the colour scheme; and have a target for each link within it.
check_page() {
    local browser scheme found
    browser=$(command -v chromium || command -v chromium-browser) || skip "Chromium is not installed"
    ! grep -qE '(src=|<link[^>]*href=|url\()"?(https?:)?//' "$1" || fail "$1 needs a network"
    ln -sf "$(realpath "$1")" "$(dirname "$1")/page-under-test.html"
    cat >"$(dirname "$1")/phone.html" <<END
<iframe src="page-under-test.html" width="360" height="700" onload="
  const page = contentDocument, images = [...page.images], root = page.documentElement;
  const red = parseInt(contentWindow.getComputedStyle(page.body).backgroundColor.slice(4));
  const links = [...page.querySelectorAll('a[href^=&quot;#&quot;]')];
  ownerDocument.title = ['found', red < 64 ? 'dark' : 'light',
    'images=' + (images.length >= $2 && images.every(image => image.naturalWidth > 0 && image.alt)),
    'fits=' + (root.scrollWidth <= root.clientWidth),
    'links=' + links.every(link => page.getElementById(link.hash.slice(1)))].join(' ');
"></iframe>
END
    for scheme in 0:dark 1:light; do
        found=$(timeout 120 "$browser" --headless --no-sandbox --disable-gpu \
            --disable-background-networking --allow-file-access-from-files \
            --user-data-dir="$PWD/browser" --blink-settings="preferredColorScheme=${scheme%:*}" \
            --dump-dom "file://$(realpath "$(dirname "$1")")/phone.html" 2>/dev/null |
            grep -o '<title>found [^<]*' || true)
        [ "$found" = "<title>found ${scheme#*:} images=true fits=true links=true" ] ||
            fail "$1 in ${scheme#*:} mode: ${found:-Chromium showed nothing}"
    done
}
