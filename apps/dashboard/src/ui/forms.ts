/** A form's submit handler that keeps the browser on the page. */
export function onSubmitOf(handle: (fields: FormData) => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    handle(new FormData(event.currentTarget as HTMLFormElement));
  };
}
