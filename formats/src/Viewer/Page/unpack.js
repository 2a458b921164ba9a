// A long animation comes as gzip in base64. The viewer starts once it is unpacked.
{
  const element = document.getElementById("animation");
  const packed = Uint8Array.from(atob(JSON.parse(element.textContent)), letter => letter.charCodeAt(0));
  new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text().then(json => {
    element.textContent = json;
    const script = document.createElement("script");
    script.textContent = '"use strict";' + /*viewer*/;
    document.body.append(script);
  });
}
