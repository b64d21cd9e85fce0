//! Pages and `new URL()`. Results cross as JSON, which V8 reads faster than Node-API builds objects.

use napi_derive::napi;

#[napi(catch_unwind)]
pub fn scan_page(html: String) -> napi::Result<String> {
    Ok(serde_json::to_string(&vivace_html::scan_page(&html))?)
}

#[napi(catch_unwind)]
pub fn find_file_urls(code: String) -> napi::Result<String> {
    Ok(serde_json::to_string(&vivace_html::find_file_urls(&code))?)
}
